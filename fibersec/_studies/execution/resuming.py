"""Whether the rows in a folder belong to this study."""

from collections import defaultdict
from itertools import chain, islice
from pathlib import Path
from typing import NoReturn

import numpy as np

from fibersec._analyses.tolerance import TOLERANCE
from fibersec._base.errors import InputError, warn
from fibersec._studies.definition.design import Design
from fibersec._studies.definition.layout import Layout
from fibersec._studies.execution.first_samples import FirstSamples
from fibersec._studies.execution.running import Feed
from fibersec._studies.results.store import LAYOUT, Rows, parsed, read_layout, read_rows

_ROUND_OFF, _ZERO_VARIABLE = 1e-9, 1e-15  # of a variable: relative, and beside zero
_SOLVER_ERROR = 1e-5  # of an output, which iterations find
# Other round-off leads to other steps along a path. In the examples that moves a point on a flat curve by up to 1.3 %.
_OTHER_STEPS = 0.02
_SOLVED_AGAIN = 100  # samples, in place of a fingerprint that cannot be compared
# An output that should be zero is only the imbalance that the solver allows: 1e-9 of 100 MN, or of 10 MN m.
_ZEROS = defaultdict(lambda: 1e-12, {"N": 0.1, "N*mm": 10.0, "mm": 1e-6, "MPa": 1e-6})


def rows_to_keep(folder: Path, layout: Layout, design: Design, start: FirstSamples, holds_a_stage: bool) -> int:
    """How many there are, all of them this study's. `start` has its first samples, solved afresh."""
    if not (folder / LAYOUT).exists():
        _refuse(folder, f"holds samples without their {LAYOUT}, so it is not a study's folder")
    earlier = read_layout(folder)
    moved = earlier.processor not in ("", layout.processor)
    alike = dict(earlier.rounded_fingerprints.items() & layout.rounded_fingerprints.items()) if moved else {}
    revised = earlier.solver != layout.solver
    differing = [part for part, digest in layout.fingerprints.items() if earlier.fingerprints.get(part) != digest]
    differing = [part for part in differing if part not in alike]
    # The subject's digest has the last bits of a stage's strains, which only the same solver finds again.
    subject = next(iter(layout.fingerprints))
    in_doubt = revised and holds_a_stage and subject in differing
    for part in differing[in_doubt:]:
        drawn = ", samples or seed" if part == "its variables" and layout.draws else ""
        _refuse(folder, f"holds an earlier study, which differs in {part}{drawn}")
    feed, done = Feed(design, 0), 0
    blocks = read_rows(folder, layout)
    first = list(islice(blocks, 1))
    fresh = parsed(start.lines.splitlines(keepends=True), layout, 0)
    for rows in chain(first, blocks):
        count = len(rows["sample"])
        stored = np.column_stack([rows[name] for name in design.variables])
        if not np.allclose(stored, feed.rows(count), rtol=_ROUND_OFF, atol=_ZERO_VARIABLE, equal_nan=True):
            _refuse(folder, "holds samples other than those that this study draws")
        done += count
    if in_doubt and first:
        batch = Feed(design, 0).at_most(min(done, _SOLVED_AGAIN))
        again = parsed(start.job.run(batch).splitlines(keepends=True), layout, 0)
        if not again or not _same_outputs(first[0], again, layout, TOLERANCE):
            _refuse(folder, f"holds an earlier study, which differs in {subject}")
        cause = "was begun by another release, whose fingerprint of a section with stages cannot be compared"
        found = f"its first samples come out the same within {TOLERANCE:.1%}"
        warn(str(folder), f"{cause}; {found}, but restart it if you have changed anything")
    # This finds what no fingerprint can, such as a change to a file that a function reads.
    elif first and fresh and not _same_outputs(first[0], fresh, layout, _SOLVER_ERROR):
        if not (moved or revised) or not _same_outputs(first[0], fresh, layout, _OTHER_STEPS):
            _refuse(folder, "holds an earlier study, whose first samples came out differently")
        where, reason = ("on another processor", "round-off") if moved else ("by another release", "other steps")
        cause = f"was begun {where}, and its first samples differ here by less than {_OTHER_STEPS:.0%}"
        warn(str(folder), f"{cause}; that is taken for {reason}, so restart it if you have changed anything")
    return done


def _same_outputs(stored: Rows, fresh: Rows, layout: Layout, share: float) -> bool:
    count = min(len(stored["sample"]), len(fresh["sample"]))
    return all(
        np.allclose(stored[each.name][:count], fresh[each.name][:count], share, _ZEROS[each.unit], True)
        for each in layout.having("output")
        if not each.name.endswith(".residual")  # which is nothing but round-off
    )


def _refuse(folder: Path, cause: str) -> NoReturn:
    advice = "give another folder, or discard it with --restart (restart=True in Python)"
    raise InputError(str(folder), f"{cause}; {advice}")
