"""Work out every effect for one section of one member."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from fibersec._section.parts import Bars
from fibersec.elements._effects import concrete
from fibersec.elements._effects.bars import PLASTIC_SLIP, penetration_length, unsupported_length
from fibersec.elements._effects.detailing import NoDataError, concrete_of, is_concrete, sized_bars
from fibersec.elements._effects.shear import shear_stiffness, shear_strength
from fibersec.elements._structure.builds import Build
from fibersec.materials import HingeConcrete, Kauton
from fibersec.materials._laws.degradation import FATIGUE_STRAIN
from fibersec.materials._steel import Yielding

Parameters = dict[str, float]


class Setting(NamedTuple):
    """What matters of the member that a section is in."""

    anchored: bool
    bar_stress: float  # at first yield, under the loads that are held
    shear_span: float
    hinge: float
    bends: bool  # it is not a column whose whole section may be crushed at once


class Working:
    """Each effect is a method that changes the section's parts, and returns its parameters."""

    def __init__(self, build: Build, setting: Setting, names: tuple[str, ...]) -> None:
        self.build, self.penetration = build, 0.0
        self.parameters: dict[str, Parameters] = {}
        self.lacks: dict[str, str] = {}
        self._setting, self._regions = setting, list(build.whole.regions)
        self._bars: dict[Bars, dict[str, Any]] = {each: {} for each in build.whole.bars}
        for name in names:
            work: Callable[[], Parameters] = getattr(self, "_" + name.replace("-", "_"))
            try:
                if parameters := work():
                    self.parameters[name] = parameters
            except NoDataError as lack:
                self.lacks[name] = str(lack)
        if self.parameters.keys() - {"shear", "shear-failure"}:
            self._remake()

    def _shear(self) -> Parameters:
        stiffness = shear_stiffness(self.build, self._setting.shear_span)
        self.build = self.build._replace(shear_stiffness=stiffness)
        cracked = {"cracking_shear": stiffness.cracking, "cracked_stiffness": stiffness.cracked}
        return {"stiffness": stiffness.uncracked} | (cracked if math.isfinite(stiffness.cracking) else {})

    def _anchorage_slip(self) -> Parameters:
        length = penetration_length(self.build, self._setting.bar_stress)
        if not self._setting.anchored:
            return {}
        self.penetration, pinching = length, PLASTIC_SLIP * length / (length + self._setting.hinge)
        for bars in sized_bars(self.build):
            self._bars[bars] |= {"pinching": pinching} if isinstance(bars.material, Yielding) else {}
        return {"penetration_length": length, "pinching": pinching}

    def _tension_stiffening(self) -> Parameters:
        fc, parameters = concrete_of(self.build).fc, Parameters()
        if not self.build.whole.bars:
            raise NoDataError("no bars")
        for index, region in enumerate(self._regions):
            if is_concrete(region.material) and not isinstance(region.material, Kauton):
                material, parameters = concrete.stiffened(region.material, fc)
                self._regions[index] = region._changed(material=material)
        if not parameters:
            raise NoDataError("no cement concrete")
        return parameters

    def _bar_buckling(self) -> Parameters:
        lengths = {each: unsupported_length(self.build, each) for each in sized_bars(self.build)}
        for bars, length in lengths.items():
            self._bars[bars]["slenderness"] = length / bars.diameter
        worst = max(lengths, key=lambda each: lengths[each] / each.diameter)
        return {"unsupported_length": lengths[worst], "slenderness": lengths[worst] / worst.diameter} | self._crumbled()

    def _fatigue(self) -> Parameters:
        for bars in sized_bars(self.build, Yielding):
            self._bars[bars]["fatigue_strain"] = FATIGUE_STRAIN
        return {"fatigue_strain": FATIGUE_STRAIN} | self._crumbled()

    def _shear_failure(self) -> Parameters:
        strength = shear_strength(self.build, self._setting.shear_span, self._setting.hinge, self.penetration)
        self.build = self.build._replace(shear_strength=strength)
        shears = {"concrete_shear": strength.cracking, "stirrups_shear": strength.truss}
        return shears | {"greatest_shear": strength.unloaded}

    def _crumbled(self) -> Parameters:
        """Once its bars can fail, a tied section's cover and core fail gradually too."""
        if self.build.whole.ties is None or isinstance(self._regions[1].material, HingeConcrete):
            return {}
        length = self._setting.hinge + self.penetration
        if self._setting.bends:
            self._regions[0] = concrete.crumbling_cover(self._regions[0], length)
        self._regions[1] = concrete.crumbling_core(
            self._regions[1], length / self.build.depth, bends=self._setting.bends
        )
        core = self._regions[1].material
        return {"core_fall_strain": core.eps_fall} if isinstance(core, HingeConcrete) else {}

    def _remake(self) -> None:
        given = self.build.whole
        bars = []
        for group, keys in self._bars.items():
            # Bars of one steel and two sizes buckle differently, so each then needs a name of its own.
            differs = any(each.material == group.material and own != keys for each, own in self._bars.items())
            name = {"name": f"{given._names[group.material]}-{group.diameter:.4g}"} if differs else {}
            bars.append(group._changed(material=concrete.changed(group.material, **keys, **name)) if keys else group)
        section = given._remade(map(concrete.remembering, self._regions), bars)
        section._with(ties=given.ties, confinement=given.confinement, _built_under=given._built_under)
        self.build = self.build._replace(whole=section, layers=(section,))
