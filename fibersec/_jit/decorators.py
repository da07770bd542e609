"""The four ways to compile a function."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from fibersec._jit.cache import cache_for, rename_for_sources
from fibersec._jit.interpreted import INTERPRETED, interpreted
from fibersec._jit.pipeline import Entry, Inner

Function = TypeVar("Function", bound=Callable[..., Any])

# Compiled code allocates nothing, so it does without reference counting, which costs more than a small group's loop.
_OPTIONS = {"error_model": "numpy", "_nrt": False}
# Enough freedom to vectorise sums. NaN and infinity keep their meaning.
VECTOR_OPTIONS = _OPTIONS | {"fastmath": {"reassoc", "contract", "nsz", "arcp"}, "forceinline": True}
_NO_WRAPPERS = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def entry_point(function: Function) -> Function:
    """Compile a function that Python calls. It is cached on disk and releases the GIL."""
    if INTERPRETED:
        return cast(Function, interpreted(function))
    rename_for_sources(function)
    dispatcher: Any = numba.njit(**_OPTIONS, nogil=True, no_cfunc_wrapper=True, pipeline_class=Entry)(function)
    dispatcher._cache = cache_for(function)
    return cast(Function, dispatcher)


def compiled(function: Function) -> Function:
    """Compile a function that only compiled code calls."""
    rename_for_sources(function)
    # Unless it is told not to, numba inlines whatever an inlined function happens to call first, everywhere.
    return cast(Function, numba.njit(**_OPTIONS, **_NO_WRAPPERS, forceinline=False, pipeline_class=Inner)(function))


def inlined(function: Function) -> Function:
    """Compile a function into its callers, where a call would copy many arguments for little work."""
    return cast(Function, numba.njit(**_OPTIONS, **_NO_WRAPPERS, forceinline=True, pipeline_class=Inner)(function))


def vectorisable(function: Function) -> Function:
    """Compile a scalar function into the loops that call it, so that they vectorise."""
    return cast(Function, numba.njit(**VECTOR_OPTIONS, **_NO_WRAPPERS)(function))
