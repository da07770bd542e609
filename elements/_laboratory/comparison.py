"""Test over prediction."""

from fibersec.elements._laboratory.records import Curve, Cycle

QUANTITIES = "peak_load", "stiffness", "yield_displacement", "ultimate_displacement", "ductility"

_SAME_AMPLITUDE = 0.1  # of the predicted one
_ELASTIC = 1e-4  # a damping ratio that is only the solver's error


def ratios_of(test: Curve, predicted: Curve) -> dict[str, float]:
    """Energy and damping are summed over the cycles that both curves went through."""
    ratios = {name: getattr(test, name) / getattr(predicted, name) for name in QUANTITIES}
    if test.strength_loss and predicted.strength_loss:
        ratios["strength_loss"] = test.strength_loss.displacement / predicted.strength_loss.displacement
    pairs = _paired(test.cycles, predicted.cycles)
    if any(own.damping > _ELASTIC for _, own in pairs):
        for name in ("energy", "damping"):
            measured, expected = (sum(getattr(each, name) for each in side) for side in zip(*pairs, strict=True))
            ratios[name] = measured / expected
    return ratios


def _paired(test: tuple[Cycle, ...], predicted: tuple[Cycle, ...]) -> list[tuple[Cycle, Cycle]]:
    """In order, each predicted cycle with the next measured one of the same amplitude."""
    pairs, start = [], 0
    for own in predicted:
        for index in range(start, len(test)):
            if abs(test[index].amplitude - own.amplitude) <= _SAME_AMPLITUDE * own.amplitude:
                pairs.append((test[index], own))
                start = index + 1
                break
    return pairs
