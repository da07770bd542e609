"""A member or a frame as a series: a solid in slices, or lines if that is too large."""

from collections.abc import Iterator

import meshio
import numpy as np

from fibersec._base.quantities import Floats
from fibersec._output.text.member_wording import member_path
from fibersec._output.vtk import series
from fibersec._output.vtk.series import Block, Series
from fibersec.elements import MemberResult
from fibersec.elements._analyses.history.prisms import Prism, prisms_of
from fibersec.elements._analyses.results import member_history
from fibersec.elements._solids.responses import ShownPlanes, cell_fields
from fibersec.elements._solids.tiling import Tiling, tiled

_DIVISIONS = 12
_MOST_CELLS = 400_000


def member_series(result: MemberResult, frames: int) -> Series:
    history = member_history(result)
    rows, (names, inner) = series.frame_rows(history, frames), series.materials_of(history.sections)

    def meshes() -> Iterator[meshio.Mesh]:
        prisms = list(prisms_of(history, rows, along_x=result.type != "frame"))
        tilings = {section: tiled(section, _DIVISIONS) for section in {prism.section for prism in prisms}}
        if sum((len(prism.levels) - 1) * len(tilings[prism.section].quads) for prism in prisms) > _MOST_CELLS:
            return (_lines(result, row) for row in rows)
        parts = [(prism, block) for prism in prisms for block in _blocks(prism, tilings[prism.section], names, rows)]

        def placed(pose: int) -> Floats:
            return np.vstack([_placed(result, prism, block.places, pose) for prism, block in parts])

        points = placed(0)
        moved = (placed(1 + frame) - points for frame in range(len(rows)))
        return series.solid_frames([block for _, block in parts], points, moved)

    return Series(*series.captions(member_path(result), rows), names, inner, meshes)


def _blocks(prism: Prism, tiling: Tiling, names: list[str], rows: list[int]) -> Iterator[Block]:
    """A slice has the stresses of its middle section, and the worse of that one's and its ends' states."""
    section, levels = prism.section, prism.levels
    slices = [cell_fields(tiling, *(ShownPlanes(section, each, rows) for each in planes)) for planes in prism.planes]
    yield series.section_block(section, tiling, levels, names, np.concatenate(slices, axis=2))
    if not prism.layer:
        yield from series.tie_blocks(prism.whole, levels[0], levels[-1], names, len(rows))


def _placed(result: MemberResult, prism: Prism, places: Floats, pose: int) -> Floats:
    """Where a block's points are in one of the prism's poses."""
    sideways, height = ((places[:, :2] - prism.section.reference) @ prism.turn).T
    axis, up = (np.interp(places[:, 2], prism.levels, each) for each in prism.poses[pose])
    in_plane = axis + up * height
    if result.type == "frame":
        return np.column_stack([in_plane.real, in_plane.imag, -sideways])
    across = np.column_stack([sideways, in_plane.imag]) @ prism.turn.T + result.reference
    return np.column_stack([across, in_plane.real])


def _lines(result: MemberResult, row: int) -> meshio.Mesh:
    history = member_history(result)
    found = history.diagrams(row)
    starts, flat = history.neighbours, np.zeros(len(found.x))
    arrays = {
        name: getattr(found, name) for name in ("axial_force", "shear_force", "moment", "axial_strain", "curvature")
    }
    order = [0, 1, 2] if result.type == "frame" else [2, 1, 0]
    arrays["displacement"] = np.column_stack([found.displacement_x, found.displacement_y, flat])[:, order]
    points = np.column_stack([found.x, found.y, flat])[:, order]
    return meshio.Mesh(points, [("line", np.column_stack([starts, starts + 1]))], point_data=arrays)
