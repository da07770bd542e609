"""A shorter way through numba for the solvers, which are long and use little of the language."""

import gc
from typing import Any

from numba.core import compiler, typed_passes, untyped_passes

from fibersec._jit import linking

# For closures, whole-array expressions and the like.
_NOT_NEEDED = untyped_passes.InlineClosureLikes, typed_passes.NopythonRewrites, typed_passes.InlineOverloads


class Inner(compiler.Compiler):  # type: ignore[misc,unused-ignore]
    """For a function that only compiled code calls."""

    library: Any = linking.Source

    def compile_extra(self, function: Any) -> Any:
        self.state.library = self.library(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)

    def define_pipelines(self) -> Any:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [(step, name) for step, name in pipeline.passes if step not in _NOT_NEEDED]
        pipeline.finalize()
        return [pipeline]


class Entry(Inner):
    """For a function that Python calls."""

    library = linking.Whole

    def compile_extra(self, function: Any) -> Any:
        # Looking for garbage among the compiler's many objects would take a tenth of its time.
        collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(function)
        finally:
            if collecting:
                gc.enable()
