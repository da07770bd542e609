"""Does the section carry these loads, and with what margin?"""

from dataclasses import dataclass, field

import numpy as np

from fibersec._analyses.results import Path, Point, Result
from fibersec._analyses.tolerance import TOLERANCE
from fibersec._analyses.ultimate.limit_states import NOTHING, Capacities, Definition, States
from fibersec._analyses.ultimate.loads import Loads, LoadTable, load_table
from fibersec._analyses.ultimate.table_ambiguities import notes_on_ambiguities
from fibersec._base.errors import warn
from fibersec._base.quantities import Forces, Moments, Ratio, Ratios
from fibersec._engine.capacity.cases import NEAREST
from fibersec._engine.tolerances import ROUND_OFF
from fibersec._section.section import Section

PER_LOAD = "name", "axial_force", "moment_x", "moment_y", "utilisation", "material", "mode", "verdict"

_MOST_SHOWN = 20
_SUSPICIOUSLY_LOW = 0.005  # a utilisation that suggests kN given as N
_VERDICTS = np.array(["fails", "ok"], object)


@dataclass(frozen=True, eq=False)
class CheckResult(Result):
    """From `name` to `verdict`, one entry for each load. `capacity` holds the states at which each would fail.

    `notes` say how a table of loads was read.
    """

    definition: str
    passed: bool
    max_utilisation: Ratio
    governing: str
    name: tuple[str, ...] = field(repr=False)
    axial_force: Forces = field(repr=False)
    moment_x: Moments = field(repr=False)
    moment_y: Moments = field(repr=False)
    utilisation: Ratios = field(repr=False)
    material: tuple[str, ...] = field(repr=False)
    mode: tuple[str, ...] = field(repr=False)
    verdict: tuple[str, ...] = field(repr=False)
    capacity: Path = field(repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)

    def _shown(self) -> tuple[Section, list[Point]]:
        return self.section, [self.capacity[row] for row in most_utilised(self, _MOST_SHOWN)]


def most_utilised(result: CheckResult, count: int) -> list[int]:
    """The indices of so many loads, from the worst."""
    worst: list[int] = np.argsort(-result.utilisation, kind="stable")[:count].tolist()
    return worst


def check(
    section: Section, loads: Loads, *, definition: Definition = "limit", tolerance: Ratio = TOLERANCE
) -> CheckResult:
    """Check loads against the section's capacity.

    N, Mx and My together, divided by a load's utilisation, lie exactly on the capacity surface. A load passes up to 1.

    Parameters
    ----------
    section : Section
        The section to analyse.
    loads : list of Load or of (N, Mx, My), N and N mm
        The combinations of loads, at the reference point. Compression is negative.
    definition : {"limit", "peak"}
        Whether capacity is the load at the first limit strain, or the greatest load on the way to it.
    tolerance : float, dimensionless
        The error allowed in a capacity, as a share of it.

    Returns
    -------
    CheckResult
        Whether all `passed`, the `max_utilisation` and the `governing` load, and each load's `utilisation`.

    Examples
    --------
    >>> import fibersec as fs
    >>> steel = fs.materials.Steel(fy=300, E=200e3, eps_u=0.05)
    >>> section = fs.Section([fs.Region(fs.rectangle(120, 200), steel)])
    >>> result = fs.check(section, [fs.Load(moment_x=180e6)])  # half of fy b h²/4
    >>> result.passed, round(result.max_utilisation, 2)
    (True, 0.5)
    """
    result = checked(Capacities(section, definition, tolerance), load_table(loads))
    if 0 < result.max_utilisation < _SUSPICIOUSLY_LOW:
        warn("loads", f"the greatest utilisation is only {result.max_utilisation:.2g}; bare numbers are in N and N mm")
    return result


def checked(capacities: Capacities, table: LoadTable) -> CheckResult:
    section, count = capacities.section, len(table.names)
    loaded = table.forces.any(axis=1)
    if loaded.all():
        factors, states = capacities.along(table.forces)
    else:
        factors, states = np.full(count, np.inf), States(np.tile(NOTHING, (count, 1)))
        factors[loaded], (states.rows[loaded],) = capacities.along(table.forces[loaded])
    utilisation = np.divide(1, factors, out=np.full(count, np.inf), where=factors > 0)

    # At a peak, the governing limit is the nearest one and is not wholly used.
    limits = [section._tables.events[event] for event in capacities.body.strain_limits["event"].tolist()]
    mode, material = np.array([*limits, ("", "")], object).T[:, states.rows[:, NEAREST].astype(int)].tolist()
    carried = utilisation <= 1 + ROUND_OFF
    notes = [note for source in table.sources for note in source.notes]
    notes += notes_on_ambiguities(capacities, table, utilisation.max())
    return CheckResult(
        "check",
        section.reference,
        section,
        definition=capacities.definition,
        passed=bool(carried.all()),
        max_utilisation=float(utilisation.max()),
        governing=table.names[utilisation.argmax()],
        name=table.names,
        axial_force=table.forces[:, 0],
        moment_x=table.forces[:, 1],
        moment_y=table.forces[:, 2],
        utilisation=utilisation,
        material=tuple(material),
        mode=tuple(mode),
        verdict=tuple(_VERDICTS[carried.astype(int)].tolist()),
        capacity=states.path(),
        notes=tuple(notes),
    )
