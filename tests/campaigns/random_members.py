"""Seeded members and frames, each as an analysis, its section and its other arguments. See member_campaign.py."""

import warnings
from itertools import product

import numpy as np
from every_law import any_bar_material, any_concrete
from random_sections import random_section

import fibersec as fs
from fibersec import elements, materials

UNIT_WEIGHT = 25e-6


def pick(rng, *options):
    return options[rng.integers(len(options))]


def graded_concrete(rng):
    name = pick(rng, "C25/30", "C30/37", "C50/60", "B25", "B40", "ACI")
    options = {"tension": pick(rng, True, False), "cyclic": pick(rng, True, False)}
    if name == "ACI":
        return materials.grade(name, "characteristic", fc=35, **options)
    return materials.grade(name, pick(rng, "design", "characteristic", "mean"), **options)


def concrete(rng):
    return pick(rng, graded_concrete, any_concrete)(rng)


def rebar(rng):
    return pick(
        rng,
        materials.grade(pick(rng, "B500B", "B500C", "A400", "A500"), pick(rng, "design", "characteristic")),
        materials.Steel(fy=500, E=200e3, hardening=0.01, eps_u=0.075),
        materials.MenegottoPinto(fy=450, E=200e3, hardening=0.01, eps_u=0.09),
        materials.PlateauSteel(fy=420, E=200e3, fu=620, eps_sh=0.01, eps_u=0.1),
    )


def gfrp(rng):
    return materials.grade("GFRP", "characteristic", **pick(rng, {}, {"fc": 0}))


def structural_steel(rng):
    graded = materials.grade(pick(rng, "S235", "S355"), "design")
    return pick(rng, graded, materials.Steel(fy=355, E=210e3, hardening=0.005, eps_u=0.1))


def reinforced(outline, fill, bar_material, bottom_area, top_area, *tendons):
    """An outline with a pair of bars near its bottom and a pair near its top."""
    _, bottom, _, top = outline.bounds
    rows = ((bottom + 45, bottom_area), (top - 45, top_area))
    bars = [fs.Bars([(-45, y), (45, y)], bar_material, area=area / 2) for y, area in rows]
    return fs.Section([fs.Region(outline, fill)], [*bars, *tendons])


def rectangular_beam(rng, depth, fill=concrete, bar_material=rebar):
    outline = fs.rectangle(max(200, depth * rng.uniform(0.4, 0.7)), depth)
    area = outline.area * rng.uniform(0.004, 0.02)
    return reinforced(outline, fill(rng), bar_material(rng), area, area * pick(rng, 0.25, 0.5, 1))


def gfrp_beam(rng, depth):
    return rectangular_beam(rng, depth, bar_material=gfrp)


def kauton_beam(rng, depth):
    plain = materials.grade("PBN", "mean", tension=pick(rng, True, False))
    kauton = pick(rng, plain, plain, materials.grade("fibre-kauton", "mean", tension=True, ft=15, Et=22500))
    return rectangular_beam(rng, depth, fill=lambda _: kauton)


def t_beam(rng, depth):
    web = max(200, 0.45 * depth)
    outline = fs.t_shape(web * rng.uniform(2.5, 5), depth, rng.uniform(100, 150), web)
    return reinforced(outline, concrete(rng), rebar(rng), *(web * depth * rng.uniform(0.006, 0.02, 2)))


def prestressed_beam(rng, depth):
    outline, strand = fs.rectangle(max(200, depth / 2), depth), materials.Strand(fpy=1670, fpu=1860, E=195e3)
    area, prestrain = outline.area * rng.uniform(0.001, 0.003), rng.uniform(0.004, 0.006)
    tendon = fs.Bars([(0, -depth * rng.uniform(0.1, 0.3))], strand, area=area, initial_strain=prestrain)
    return reinforced(outline, graded_concrete(rng), rebar(rng), 0.003 * outline.area, 0.003 * outline.area, tendon)


def steel_i(rng, depth):
    outline = fs.i_shape(depth * rng.uniform(0.4, 1), depth, depth / 25, depth / 40)
    return fs.Section([fs.Region(outline, structural_steel(rng))])


def square_column(rng, depth):
    outline = fs.rectangle(depth, depth)
    area, material = outline.area * rng.uniform(0.01, 0.035) / 8, pick(rng, rebar, rebar, gfrp, any_bar_material)(rng)
    bars = fs.Bars(fs.bar_perimeter(outline, 50, count=8), material, area=area)
    return fs.Section([fs.Region(outline, concrete(rng))], [bars])


def tied_column(rng, depth):
    bars = {"bar_material": pick(rng, rebar, rebar, rebar, gfrp)(rng), "bar_diameter": depth * rng.uniform(0.035, 0.06)}
    ties = {"tie_material": rebar(rng), "tie_diameter": pick(rng, 8, 10, 12), "tie_spacing": rng.uniform(60, 200)}
    details = {"concrete": graded_concrete(rng), "cover": 30, **bars, **ties}
    if rng.random() < 0.4:
        return fs.tied_circle(depth, bar_count=pick(rng, 8, 12), spiral=pick(rng, True, False), **details)
    return fs.tied_rectangle(depth * rng.uniform(0.7, 1), depth, bars_x=3, bars_y=3, legs_x=3, legs_y=3, **details)


def tube_column(rng, depth):
    size = pick(rng, {"diameter": depth}, {"width": depth, "height": depth})
    wall = depth / rng.uniform(25, 60)
    return fs.filled_tube(concrete=graded_concrete(rng), steel=structural_steel(rng), thickness=wall, **size)


BEAMS = (rectangular_beam, rectangular_beam, t_beam, t_beam, gfrp_beam, kauton_beam, prestressed_beam, steel_i)
COLUMNS = (square_column, square_column, square_column, tied_column, tied_column, tied_column, tube_column, steel_i)


def squash_load(section):
    """Negative, and rounded so that a case does not change with the section solver's last digits."""
    return round(fs.axial_strain(section, max_strain=0.01).peak.axial_force, -3)


def growing_cycles(rng, greatest):
    return [sign * greatest * share for share in pick(rng, (0.25, 1), (0.125, 0.25, 0.5, 1)) for sign in (1, -1)]


def ordinary_beam(rng):
    depth, supports = rng.uniform(300, 800), pick(rng, "simple", "simple", "fixed", "propped", "cantilever")
    section = pick(rng, *BEAMS)(rng, depth)
    if supports == "cantilever":
        spans, loading = [depth * rng.uniform(3, 7)], pick(rng, "tip", "uniform")
    else:
        spans = (depth * rng.uniform(9, 16) * rng.uniform(0.8, 1.2, pick(rng, 1, 1, 2, 3))).tolist()
        off_centre = (np.cumsum(spans) - np.multiply(spans, rng.uniform(0.2, 0.8, len(spans)))).tolist()
        loading = pick(rng, "midspan", "third-points", "uniform", off_centre)
        if len(spans) > 1:
            ends = {"simple": ("pinned", "pinned"), "fixed": ("fixed", "fixed"), "propped": ("fixed", "pinned")}
            supports = [ends[supports][0], *["pinned"] * (len(spans) - 1), ends[supports][1]]
    arguments = {"span": spans, "supports": supports, "loading": loading, "unit_weight": pick(rng, 0, UNIT_WEIGHT)}
    if rng.random() < 0.2:
        arguments["deflections"] = [max(spans) * share for share in (0.004, 0.002, 0.008, 0.004, 0.02)]
    return elements.beam, section, arguments


def ordinary_column(rng):
    depth = rng.uniform(300, 700)
    section = pick(rng, *COLUMNS, kauton_beam)(rng, depth)
    springs = [depth**3 * rng.uniform(100, 1000)] * 2
    ends = pick(rng, "pinned", "pinned", "fixed", "fixed-pinned", "cantilever", springs)
    sway = ends not in ("pinned", "cantilever") and rng.random() < 0.3
    length = depth * rng.uniform(6, 30) / (2 if sway or ends == "cantilever" else 1)
    arguments = {"length": length, "ends": ends, **({"sway": True} if sway else {})}
    if rng.random() < 0.85:
        arguments["bow"] = length / (400 if ends == "fixed" else pick(rng, np.inf, 1000, 400))
        if ends != "fixed":
            top = depth * rng.uniform(0.03, 0.6)
            arguments |= {"eccentricity": top * pick(rng, 1, 1, 0, -0.5), "top_eccentricity": top}
    return elements.column, section, arguments


def ordinary_pushover(rng):
    depth = rng.uniform(300, 900)
    section = pick(rng, *COLUMNS, kauton_beam, prestressed_beam)(rng, depth)
    axial_force = pick(rng, 0, 0.05, 0.1, 0.2, 0.35) * squash_load(section)
    drift = rng.uniform(0.02, 0.05)
    end = pick(rng, {}, {"max_drift": drift}, {"drifts": growing_cycles(rng, drift)})
    return elements.pushover, section, {"length": depth * rng.uniform(3, 8), "axial_force": axial_force, **end}


def ordinary_member(seed):
    """A beam, a column or a pushover, as engineers bring them."""
    return (ordinary_beam, ordinary_column, ordinary_pushover)[seed % 3](np.random.default_rng([1, seed]))


def random_frame(seed):
    """A regular frame that holds its gravity load and is pushed sideways. Nodes are named "axis/floor"."""
    rng = np.random.default_rng([2, seed])
    storeys, bays = int(rng.integers(1, 5)), int(rng.integers(1, 4))
    xs, ys = (np.cumsum([0, *rng.uniform(*sizes)]).tolist() for sizes in ((4500, 7500, bays), (3000, 4000, storeys)))
    column, girder = pick(rng, *COLUMNS)(rng, rng.uniform(400, 600)), pick(rng, *BEAMS)(rng, rng.uniform(450, 700))
    floors = range(1, storeys + 1)
    members = [(f"{i}/{j - 1}", f"{i}/{j}") for j, i in product(floors, range(bays + 1))]
    girders = [elements.Member(f"{i}/{j}", f"{i + 1}/{j}", girder) for j, i in product(floors, range(bays))]
    if rng.random() < 0.2:
        material = pick(rng, structural_steel(rng), structural_steel(rng), materials.Elastic(E=200e3))
        brace = fs.Section([fs.Region(fs.ring(rng.uniform(100, 180), 5), material)])
        members += [elements.Member(f"0/{j - 1}", f"1/{j}", brace, pinned="both") for j in floors]

    # Gravity takes a share of what the girders could carry, or the columns if they are the weaker.
    moment, bay = min(abs(fs.capacity(girder, angle=angle).peak.moment) for angle in (0, 180)), np.diff(xs).max()
    gravity = round(rng.uniform(0.15, 0.5) * min(12 * moment / bay**2, -squash_load(column) / (storeys * bay)), 1)
    roof = ys[-1] * rng.uniform(0.02, 0.04)
    end = pick(
        rng, {"max_displacement": roof}, {"max_displacement": roof}, {}, {"displacements": growing_cycles(rng, roof)}
    )
    base = pick(rng, "fixed", "fixed", "fixed", "pinned")
    arguments = {
        "nodes": {f"{i}/{j}": (x, y) for j, y in enumerate(ys) for i, x in enumerate(xs)},
        "members": [*members, *girders],
        "supports": {f"{i}/0": base for i in range(bays + 1)},
        "constant_loading": [elements.MemberLoad(f"{each.start}-{each.end}", y=-gravity) for each in girders],
        "loading": [elements.NodeLoad(f"0/{j}", x=1e3 * j) for j in floors],
        "watch": (f"0/{storeys}", "x"),
    }
    return elements.frame, column, arguments | end


def random_member(seed):
    """A beam, a column or a pushover, of a section that is often awkward."""
    rng = np.random.default_rng(seed)
    section = random_section(rng)
    depth, angle = float(np.ptp(section.regions[0].outline.bounds[1::2])), rng.choice([0, 180])
    if seed % 4 == 0:
        loading, supports = rng.choice(["midspan", "third-points", "uniform"]), rng.choice(["simple", "fixed"])
        span = [depth * rng.uniform(6, 20)] * int(rng.integers(1, 3))
        return elements.beam, section, {"span": span, "loading": str(loading), "supports": str(supports)}
    if seed % 4 == 1:
        ends, top = str(rng.choice(["pinned", "pinned", "cantilever", "fixed-pinned"])), rng.choice([0, 0.02, 0.1, 0.5])
        at = {"eccentricity": depth * top * rng.choice([1.0, 1.0, 0.5, -1.0]), "top_eccentricity": depth * top}
        return elements.column, section, {"length": depth * rng.uniform(3, 40), "ends": ends, "angle": angle, **at}
    axial_force = rng.choice([0, rng.uniform(0, 0.5)]) * fs.axial_strain(section).peak.axial_force
    drifts = {"max_drift": 0.05} if seed % 4 == 2 else {"drifts": [0.005, -0.005, 0.02, -0.02, 0.04]}
    return elements.pushover, section, {"length": depth * rng.uniform(3, 10), "axial_force": axial_force, **drifts}


def scaled(arguments, factor):
    """The arguments with the length, the spans and their loads' positions, or the nodes multiplied by a factor."""
    if "nodes" in arguments:
        return arguments | {"nodes": {name: (factor * x, factor * y) for name, (x, y) in arguments["nodes"].items()}}
    lengths = [key for key in ("length", "span", "loading") if not isinstance(arguments.get(key, ""), str)]
    return arguments | {key: np.multiply(arguments[key], factor).tolist() for key in lengths}


def case(name):
    """The case of a name such as "random-3", "ordinary-17" or "frame-0"."""
    family, seed = name.split("-")
    with warnings.catch_warnings(action="ignore", category=fs.FibersecWarning):
        return {"random": random_member, "ordinary": ordinary_member, "frame": random_frame}[family](int(seed))


def traced(name, scale=1, **settings):
    """The result of a case with its lengths scaled, or None if it is refused."""
    analysis, section, arguments = case(name)
    with warnings.catch_warnings(action="ignore", category=fs.FibersecWarning):
        try:
            return analysis(section, **scaled(arguments, scale), **settings)
        except fs.InputError:
            return None


def outcome(seed, **settings):
    """The result of `random_member(seed)`, or None if it is refused."""
    return traced(f"random-{seed}", **settings)
