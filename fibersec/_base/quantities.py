"""Kinds of quantity. An argument annotated with one may carry a unit of that kind in a model file."""

from dataclasses import dataclass
from typing import Annotated, Any, get_args

import numpy as np
from numpy.typing import NDArray

from fibersec._base.unit_parsing import magnitude

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Kind:
    """What a number measures, and the unit that a bare number is taken to be in."""

    noun: str
    unit: str | None  # None for any kind, in N and mm

    def magnitude(self, value: object) -> float:
        """Of a number, or of text such as "-500 kN". A `ValueError` if it is no quantity of this kind."""
        return magnitude(value, self.noun, self.unit)

    def __get_pydantic_core_schema__(self, source: object, handler: object) -> Any:
        from pydantic_core import core_schema

        return core_schema.no_info_plain_validator_function(self.magnitude)


Length = Annotated[float, Kind("a length", "mm")]
Area = Annotated[float, Kind("an area", "mm**2")]
Force = Annotated[float, Kind("a force", "N")]
Stress = Annotated[float, Kind("a stress", "MPa")]
Strain = Annotated[float, Kind("a strain", "")]
Ratio = Annotated[float, Kind("a ratio", "")]
Curvature = Annotated[float, Kind("a curvature", "1/mm")]
Angle = Annotated[float, Kind("an angle", "degree")]
Moment = Annotated[float, Kind("a moment", "N*mm")]
LineLoad = Annotated[float, Kind("a force for each length", "N/mm")]
Stiffness = Annotated[float, Kind("a force for each displacement", "N/mm")]
Energy = Annotated[float, Kind("an energy", "N*mm")]
UnitWeight = Annotated[float, Kind("a force for each volume", "N/mm**3")]
RotationalStiffness = Annotated[float, Kind("a moment for each radian", "N*mm/rad")]
FlexuralStiffness = Annotated[float, Kind("a moment for each curvature", "N*mm**2")]
Quantity = Annotated[float, Kind("a quantity in N and mm", None)]
Position = tuple[Length, Length]

# Arrays of them, in results.
Lengths = Annotated[Floats, get_args(Length)[1]]
Areas = Annotated[Floats, get_args(Area)[1]]
Forces = Annotated[Floats, get_args(Force)[1]]
Stresses = Annotated[Floats, get_args(Stress)[1]]
Strains = Annotated[Floats, get_args(Strain)[1]]
Ratios = Annotated[Floats, get_args(Ratio)[1]]
Curvatures = Annotated[Floats, get_args(Curvature)[1]]
Angles = Annotated[Floats, get_args(Angle)[1]]
Moments = Annotated[Floats, get_args(Moment)[1]]
