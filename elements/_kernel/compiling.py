"""The kernel's functions are optimised for size. Its loops are too short to gain from more, and it compiles sooner."""

from fibersec import _native
from fibersec._compiler.pipeline import Small


def compiled(function: _native.Function) -> _native.Function:
    return _native.compiled(function, pipeline_class=Small)


def inlined(function: _native.Function) -> _native.Function:
    return _native.inlined(function, pipeline_class=Small)
