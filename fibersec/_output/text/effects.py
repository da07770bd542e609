"""The effects that a member's analysis counted, or that it left out."""

from rich.console import Console

from fibersec._base.declared_units import declared_unit
from fibersec._output.text.wording import for_people
from fibersec.elements import MemberResult
from fibersec.elements._analyses.results import member_history
from fibersec.elements._effects.detailing import is_concrete
from fibersec.elements._effects.records import EffectParameters

_WORDS = {"stiffness": "stiffness GA", "cracked_stiffness": "cracked stiffness GA"}


def print_effects(console: Console, result: MemberResult) -> None:
    """Where members or segments differ, a parameter is shown by its range."""
    found: dict[str, dict[str, list[float]]] = {}
    for effect in result.effects:
        own = found.setdefault(effect.name, {})
        for name, value in effect.parameters.items():
            own.setdefault(name, []).append(value)
    history = member_history(result)
    if found:
        for name, own in found.items():
            console.print(f"Effect {name}: {', '.join(_parameter(*each) for each in own.items())}.")
    elif not history.layered and any(is_concrete(part.material) for each in history.sections for part in each.regions):
        console.print('Too stiff: shear deformation and the slip of bars are left out; effects = "all" counts them.')


def _parameter(name: str, values: list[float]) -> str:
    declared = declared_unit(EffectParameters, name)
    (least, unit), (most, _) = (for_people(pick(values), declared, 3) for pick in (min, max))
    words = _WORDS.get(name, name.replace("_", " "))
    return f"{words} {least if least == most else f'{least} to {most}'} {unit}".rstrip()
