"""A bar pulled out of concrete."""

import math
from collections.abc import Sequence

import numpy as np

from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Force, Length, Ratio
from fibersec._section.parts import Region
from fibersec._section.section import Section, require_section
from fibersec._section.shapes import regular_polygon
from fibersec.elements._analyses.layers import layer_of
from fibersec.elements._analyses.reporting import plan_for, traced
from fibersec.elements._analyses.results import MemberResult
from fibersec.elements._bond import Bond, require_bond
from fibersec.elements._solver.driver import Request
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.meshing import Mesh
from fibersec.elements._structure.options import TOLERANCE, ControlMethod, options
from fibersec.elements._structure.rules import lobatto
from fibersec.elements._structure.structure import ROTATION, SLIP, Gauge, Interface, Structure, X, Y

_BAR_SIDES = 24
_ELEMENTS = 60


def pull_out(
    section: Section,
    length: Length,
    bond: Bond,
    *,
    loads: Sequence[Force] | None = None,
    slips: Sequence[Length] | None = None,
    max_slip: Length | None = None,
    steps: int | None = None,
    tolerance: Ratio = TOLERANCE,
    control: ControlMethod = "auto",
    elements: int | None = None,
) -> MemberResult:
    """Pull a bar out of a prism, which bears on the loaded face. Positions are measured from that face.

    Parameters
    ----------
    section : Section
        The prism's section, with exactly one bar.
    length : float, mm
        The bonded length.
    bond : Bond
        The law of bond stress against slip.
    loads : list of float, N
        Stations of the pull, visited in order. None may be negative.
    slips : list of float, mm
        Stations of the slip at the loaded face, in place of `loads`.
    max_slip : float, mm
        Where the path ends, unless the bar fails first. By default some way after all the bond has fallen to friction.
    steps : int
        The least number of points on the path.
    tolerance : float, dimensionless
        The error allowed in the load, as a share of its peak. It chooses the fibres, the points and the steps.

    Returns
    -------
    MemberResult
        The `path` of the `load` (N) against the `slip` at the loaded face (mm), with its `peak` and `diagrams`.

    Other Parameters
    ----------------
    control : {"auto", "load", "displacement", "arc-length"}
        How the path is followed where it breaks or turns back.
    elements : int
        The number of elements along the bar. By default it follows from `tolerance`.

    Examples
    --------
    >>> import fibersec as fs
    >>> bar = fs.Bars([(0, 0)], fs.materials.Elastic(E=200e3), diameter=16)
    >>> prism = fs.Section([fs.Region(fs.rectangle(200, 200), fs.materials.Elastic(E=30e3))], [bar])
    >>> result = fs.elements.pull_out(prism, 80, fs.elements.Bond(stiffness=50, strength=10), max_slip=1)
    >>> round(result.peak.load / 1e3, 1)  # τ π d L, kN
    40.2
    """
    require_section(section)
    require_bond("bond", bond)
    length = checks.positive("length", length)
    if (count := sum(len(group.points) for group in section.bars)) != 1:
        raise InputError("section", f"must have exactly one bar to pull out, not {count}")
    (bar,) = section.bars
    to_residual = max_slip is None and loads is None and slips is None
    if to_residual and bond.s3:
        # The far end lags by the bar's stretch, which is at most this.
        stress = min((bond.strength or 0.0) * 4 * length / bar.diameter, bar.material.initial_modulus * 0.02)
        max_slip = 1.5 * bond.s3 + stress / bar.material.initial_modulus * length / 2
    plan = plan_for("max_slip", max_slip, steps, loads=loads, slips=slips)
    plan = plan._replace(end_key="the bond's residual branch") if to_residual and bond.s3 else plan
    if plan.stations is not None and plan.stations.min() < 0:
        cause = "cannot be negative: the prism only bears on the loaded face, so the bar cannot be pushed"
        raise InputError("slips" if loads is None else "loads", cause)
    outline = regular_polygon(bar.area, _BAR_SIDES, tuple(bar.points[0]))
    around = [piece.region._changed(outline=piece.outline - outline) for piece in section._pieces]
    inside = Region(outline, bar.material, critical=bar.critical, initial_strain=bar.initial_strain)
    layers = (
        layer_of(section, around if section.deduct_bars else list(section.regions), []),
        layer_of(section, [inside], []),
    )

    settings = options(tolerance, control, False, elements, 3, 0.0, "softening", 4)
    count, structure = settings.elements or settings.refined(_ELEMENTS), Structure(second_order=False)
    # A long bar passes its first loads on within a few diameters, so elements grow from the loaded end.
    cuts, build = (length * np.linspace(0, 1, count + 1) ** 2).tolist(), Build(section, 0.0, layers)
    ends = structure.node(0.0, 0.0), structure.node(length, 0.0)
    mesh = Mesh(cuts, [build] * count, [lobatto(3)] * count, [index > 0 for index in range(count)], hinged=False)
    line = structure.line("bar", ends, mesh)
    structure.support("face", ends[0], [X])
    structure.held |= {(node, freedom) for node in line.nodes for freedom in (Y, ROTATION)}
    structure.interface = Interface(bond, [math.pi * bar.diameter] * count)
    structure.loads += [(ends[0], X, -1.0, True), (ends[0], SLIP, -1.0, True)]
    request = Request(Gauge(0, 0.0, SLIP, -1.0), plan, loads is not None, "")
    return traced("pull-out", f"a {bar.diameter:.4g} mm bar bonded over {length:g} mm", structure, settings, request)
