"""A structure's displacements, strains and forces at every row of its path."""

from typing import NamedTuple

import numpy as np

from fibersec._base.quantities import Floats, Integers
from fibersec.elements._bond import Bond


class Slips(NamedTuple):
    law: Bond
    positions: Floats  # along the member
    values: Floats  # row; position
    layer_forces: Floats  # row; point. The upper layer's, or a pulled bar's.


class Absorbed(NamedTuple):
    """In results of the first release, a hinge took over its neighbours' lengths in mid-path."""

    by: Integers  # for each point, the one whose strains it takes
    after: Integers  # this row
    mean_curvatures: Floats  # row; point. Over the length that each point stood for at first.


class States(NamedTuple):
    """The rows before `first_row` apply the held loads, and their load factor is of those."""

    first_row: int
    load_factors: Floats
    nodal: Floats  # row; node; x, y or rotation. A displacement, or the reaction where it is held.
    end_moments: Floats  # row; element; end
    strains: Floats  # row; point; each layer's axial strain, then the curvature
    forces: Floats  # row; point; each layer's axial force, then the moment
    slips: Slips | None = None
    absorbed: Absorbed | None = None
    shear_strains: Floats | None = None  # row; element. Each has the sign of its shear force.

    def of_row(self, row: int) -> Floats:
        """Every point's strains."""
        if self.absorbed is None:
            return np.array(self.strains[row])
        points = np.where(row > self.absorbed.after, self.absorbed.by, np.arange(self.strains.shape[1]))
        return np.asarray(self.strains[row, points])

    def of_point(self, point: int, row: int) -> Floats:
        """Its strains at each row up to this one."""
        own = self.strains[: row + 1, point]
        if self.absorbed is None:
            return own
        late = np.arange(row + 1)[:, None] > self.absorbed.after[point]
        return np.where(late, self.strains[: row + 1, self.absorbed.by[point]], own)

    def curvatures(self, row: int) -> Floats:
        """Those that the rules integrate."""
        return np.asarray(self.strains[row, :, -1] if self.absorbed is None else self.absorbed.mean_curvatures[row])
