"""The factory that wraps a scalar law in a vectorised loop over one group of fibres.

A law is `f(strain, *parameters) -> (stress, tangent)`. One that remembers is
`f(strain, history, *parameters) -> (stress, tangent, history)`, where history is a tuple that starts as zeros.
"""

import inspect
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from fibersec._jit.decorators import vectorisable
from fibersec._jit.inlining import allow_inlining
from fibersec._jit.loop_sums import FINISHED, FORCE, FORCE_U, FORCE_V, K_U, K_UU, K_UV, K_V, K_VV, K
from fibersec._jit.loops import compile_loop, mark_loop_independent
from fibersec.materials._laws.degradation import DEGRADATION_HISTORY, DEGRADATION_PARAMETERS, degraded
from fibersec.materials._laws.pointers import constants_at, history_at, remember
from fibersec.materials._laws.unloading import KARSAN_JIRSA, RETRACE, furthest, unloaded

_UNLOADING_PARAMETERS = 3  # those of `unloaded` after the envelope, for Karsan and Jirsa's rule

_compiling = threading.Lock()
_loops: dict[tuple["Law", bool], Any] = {}


@dataclass(frozen=True)
class Law:
    """A scalar law, and how its loop is to be made."""

    function: Callable[..., Any]
    history_size: int = 0
    tabulated: bool = False  # it takes one parameter, a pointer to as many numbers as it needs
    idle_in_tension: bool = False  # it has neither stress nor history there, so those fibres can be skipped
    unloading: int = RETRACE  # any other rule makes the function an envelope, and needs a history of one
    built_in: bool = True
    degrades: bool = False  # `degraded` acts on its stress, with parameters before its own and history after

    def with_unloading(self, rule: int) -> "Law":
        return Law(self.function, 1, self.tabulated, unloading=rule)

    def degrading(self) -> "Law":
        return Law(self.function, self.history_size + DEGRADATION_HISTORY, degrades=True)

    def loop(self, biaxial: bool = False) -> Any:
        """Compiled on first use. Unless it is `biaxial`, it sums no stiffness against sideways curvature."""
        if (loop := _loops.get((self, biaxial))) is None:
            with _compiling:  # a second copy would free the one whose address another thread holds
                if (loop := _loops.get((self, biaxial))) is None:
                    loop = _loops[self, biaxial] = compile_loop(loop_over(self, biaxial), built_in=self.built_in)
        return loop


def loop_over(law: Law, biaxial: bool) -> Callable[..., None]:
    """The loop adds Σ σ A l and Σ (dσ/dε) A l lᵀ to `sums`, with each fibre's levers l = (1, −v, −u).

    It reads `committed` history and writes `trial`. Both have a row of `stride` fibres for each number remembered.
    What it writes for one fibre must not overlap anything that it reads for another.
    """
    # The closure holds plain values only: numba keys the cache on their pickle, and a dispatcher's differs every run.
    function, tabulated, rule = law.function, law.tabulated, law.unloading
    unloads = rule != RETRACE
    degrades, more_history = law.degrades, DEGRADATION_HISTORY * law.degrades
    own_history = 0 if unloads else law.history_size - more_history
    parameter_count = len(inspect.signature(function).parameters) - (2 if own_history else 1)
    skipped = _UNLOADING_PARAMETERS if rule == KARSAN_JIRSA else DEGRADATION_PARAMETERS * degrades  # the rule's own
    allow_inlining(function, with_helpers=not law.built_in)

    def loop(
        count: int,
        stride: int,
        areas: Any,
        us: Any,
        vs: Any,
        parameters: Any,
        committed: Any,
        trial: Any,
        sums: Any,
        axial: float,
        curvature_v: float,
        curvature_u: float,
        least: float,
        most: float,
    ) -> None:
        constants = constants_at(parameters, skipped, parameter_count, tabulated)
        rule_constants = constants_at(parameters, 0, skipped, False)
        force = force_v = force_u = k = k_v = k_u = k_vv = k_uv = k_uu = 0.0
        for fibre in range(count):
            area, u, v = areas[fibre], us[fibre], vs[fibre]
            strain = axial - curvature_v * v - curvature_u * u
            # A law is never asked beyond its limits; Newton's trial steps see its last tangent there.
            held = _clamped(strain, least, most)
            if unloads:
                extreme = furthest(held, committed[fibre], rule)
                trial[fibre] = extreme
                stress, tangent = unloaded(held, extreme, function(extreme, *constants), *rule_constants)
            else:
                response = function(held, *(history_at(committed, fibre, stride, own_history) + constants))
                remember(trial, fibre, stride, response, own_history)
                stress, tangent = response[0], response[1]
            if degrades:
                after = fibre + own_history * stride
                worn = degraded(
                    held, stress, tangent, *(history_at(committed, after, stride, more_history) + rule_constants)
                )
                remember(trial, after, stride, worn, more_history)
                stress, tangent = worn[0], worn[1]
            pull = (stress + tangent * (strain - held)) * area
            stiffness = tangent * area
            force += pull
            force_v -= pull * v
            force_u -= pull * u
            k += stiffness
            k_v -= stiffness * v
            k_vv += stiffness * v * v
            if biaxial:
                k_u -= stiffness * u
                k_uv += stiffness * v * u
                k_uu += stiffness * u * u
        if own_history:
            mark_loop_independent()
        sums[FORCE] += force
        sums[FORCE_V] += force_v
        sums[FORCE_U] += force_u
        sums[K] += k
        sums[K_V] += k_v
        sums[K_VV] += k_vv
        if biaxial:
            sums[K_U] += k_u
            sums[K_UV] += k_uv
            sums[K_UU] += k_uu
        sums[FINISHED] += 1.0  # a C function cannot raise, so its caller counts the loops that finished

    loop.__qualname__ = f"loop_{function.__name__}_{rule}_{degrades}_{biaxial}"
    return loop


@vectorisable
def _clamped(value: float, least: float, most: float) -> float:
    value = least if value < least else value
    return most if value > most else value
