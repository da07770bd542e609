"""Whether the rows in a folder belong to this study."""

from itertools import chain, islice
from pathlib import Path
from typing import NoReturn

import numpy as np

from fibersec._errors import InputError
from fibersec._studies.design import Design
from fibersec._studies.layout import Layout
from fibersec._studies.running import Feed
from fibersec._studies.store import LAYOUT, Rows, parsed, read_layout, read_rows

_ROUND_OFF = 1e-9  # another processor may have run the first part


def rows_to_keep(folder: Path, layout: Layout, design: Design, first_lines: bytes) -> int:
    """How many there are, all of them this study's. `first_lines` are its first samples, solved afresh."""
    if not (folder / LAYOUT).exists():
        _refuse(folder, "holds a file that a study would replace, and that is not a study's")
    earlier = read_layout(folder).fingerprints
    for part in (part for part, digest in layout.fingerprints.items() if earlier.get(part) != digest):
        drawn = ", samples or seed" if part == "its variables" and layout.draws else ""
        _refuse(folder, f"holds an earlier study, which differs in {part}{drawn}")
    feed, done = Feed(design, 0), 0
    blocks = read_rows(folder, layout)
    first = list(islice(blocks, 1))
    fresh = parsed(first_lines.splitlines(keepends=True), layout, 0)
    for rows in chain(first, blocks):
        count = len(rows["sample"])
        stored = np.column_stack([rows[name] for name in design.variables])
        if not _alike(stored, feed.rows(count)):
            _refuse(folder, "holds samples other than those that this study draws")
        done += count
    # This finds what no fingerprint can, such as a change to a file that a function reads.
    if first and fresh and not _same_outputs(first[0], fresh, layout):
        _refuse(folder, "holds an earlier study, whose first samples came out differently")
    return done


def _same_outputs(stored: Rows, fresh: Rows, layout: Layout) -> bool:
    count = min(len(stored["sample"]), len(fresh["sample"]))
    return all(_alike(stored[each.name][:count], fresh[each.name][:count]) for each in layout.having("output"))


def _alike(stored: np.ndarray, fresh: np.ndarray) -> bool:
    return bool(np.allclose(stored, fresh, rtol=_ROUND_OFF, atol=1e-15, equal_nan=True))


def _refuse(folder: Path, cause: str) -> NoReturn:
    raise InputError(
        str(folder), f"{cause}; give another folder, or discard it with --restart (restart=True in Python)"
    )
