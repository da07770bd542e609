"""What every series of solids is made of: the frames that are chosen, and blocks of cells."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import meshio
import numpy as np

from fibersec._analyses.results import History
from fibersec._base.quantities import Floats, Integers
from fibersec._output.text.landmarks import LoadPath
from fibersec._section.contents import contents_of
from fibersec._section.section import Section
from fibersec.elements._solids.drawing import as_quads, stacked, tie_layout, triangles_in
from fibersec.elements._solids.tiling import Tiling
from fibersec.elements._structure.history import MemberHistory

_HIDDEN_INSET = 2e-4  # of a length, so that hidden cells do not show through its ends


class Series(NamedTuple):
    times: list[int]
    labels: list[str]
    peak: int  # the frame to show first
    material_names: list[str]
    inner: list[int]  # the materials that only bars and ties have
    meshes: Callable[[], Iterator[meshio.Mesh]]


class Block(NamedTuple):
    """Cells along a stretch of a member."""

    places: Floats  # rows of the section's x and y, and the position along the member
    cells: Integers
    material: Integers
    fields: Floats  # for each frame, the cells' strain, stress and state


def frame_rows(history: History | MemberHistory, count: int) -> list[int]:
    """`count` rows evenly spaced along the way travelled, with the landmarks and up to as many stations."""
    controls, first = history.controls, history.first_row
    travelled = np.abs(np.diff(controls[first:], prepend=controls[first])).cumsum()
    even = first + travelled.searchsorted(np.linspace(0, travelled[-1], count))
    few = history.path_rows.tolist() if len(history.path_rows) <= count else []
    return sorted({*even.tolist(), *few, *history.event_rows, history.peak_row, len(controls) - 1})


def captions(path: LoadPath, rows: list[int]) -> tuple[list[int], list[str], int]:
    """The `times`, `labels` and `peak` of a series that shows these rows."""
    times = [row - path.history.first_row for row in rows]
    return times, [path.marks.get(row, "") for row in rows], rows.index(path.history.peak_row)


def materials_of(sections: Sequence[Section]) -> tuple[list[str], list[int]]:
    """The `material_names` and `inner` of a series that shows these sections."""
    names = [*dict.fromkeys(name for each in sections for name in each.materials)]
    names += ["ties"] * any(each.ties for each in sections)
    outer = {contents_of(section).names[region.material] for section in sections for region in section.regions}
    return names, [index for index, name in enumerate(names) if name not in outer]


def section_block(section: Section, tiling: Tiling, levels: Floats, names: Sequence[str], fields: Floats) -> Block:
    places, cells = stacked(tiling.nodes, tiling.quads, levels)
    for end, inner in ((0, 1), (len(levels) - 1, -2)):
        hidden = end * len(tiling.nodes) + np.arange(tiling.shown_nodes, len(tiling.nodes))
        places[hidden, 2] += _HIDDEN_INSET * (levels[inner] - levels[end])
    of_patch = np.array([names.index(name) for name in contents_of(section).patch_materials])
    return Block(places, cells, np.tile(of_patch[tiling.patch], len(levels) - 1), fields)


def tie_blocks(section: Section, start: float, end: float, names: Sequence[str], frames: int) -> Iterator[Block]:
    """Ties carry no axial stress and displace nothing here, as in the analysis."""
    if (layout := tie_layout(section)) is None or not len(levels := layout.faces(start, end)):
        return
    nodes, quads = as_quads(triangles_in([layout.footprint.simplify(0.02 * layout.thickness)])[0])
    places, cells = stacked(nodes, quads, levels)
    cells = cells.reshape(-1, len(quads), 8)[::2].reshape(-1, 8)  # every other slice is a gap
    yield Block(places, cells, np.full(len(cells), len(names) - 1), np.zeros((frames, 3, len(cells)), np.float32))


def solid_frames(blocks: Sequence[Block], points: Floats, displacements: Iterable[Floats]) -> Iterator[meshio.Mesh]:
    firsts = np.cumsum([0, *(len(block.places) for block in blocks)])
    cells = np.vstack([block.cells + first for block, first in zip(blocks, firsts, strict=False)], dtype=np.int32)
    material = np.concatenate([block.material for block in blocks], dtype=np.int32)
    for frame, moved in enumerate(displacements):
        strain, stress, state = np.hstack([block.fields[frame] for block in blocks], dtype=np.float32)
        arrays = {"material": [material], "stress": [stress], "strain": [strain], "state": [state.astype(np.int32)]}
        yield meshio.Mesh(points, [("hexahedron", cells)], {"displacement": moved.astype(np.float32)}, arrays)
