"""Optimise the engine once, as a whole.

numba optimises every function and makes machine code of it, then does both again inside each of its callers. Here an
inner function stays as LLVM source until an entry point links it in. That saves a third of the time to compile, and
lets LLVM drop the arguments that a function does not read.

Only methods of numba's own classes are overridden, so a numba without them compiles in its usual way.
"""

import gc
from typing import Any

from llvmlite.binding import Linkage
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _NoEnvironments:
    """A code generator that skips what needs machine code. The engine uses no Python objects, so it needs none."""

    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)

    def set_env(self, name: str, environment: object) -> None: ...


class _Source(JITCodeLibrary):  # type: ignore[misc,unused-ignore]
    @property
    def codegen(self) -> Any:
        return _NoEnvironments(self._codegen)

    def _optimize_final_module(self) -> None: ...

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class _Whole(JITCodeLibrary):  # type: ignore[misc,unused-ignore]
    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr and not function.is_declaration:
                # Not `internal`: the loader would offer its name to other code, which expects all its arguments.
                function.linkage = Linkage.private
        super()._optimize_final_module()


class InnerCompiler(Compiler):  # type: ignore[misc,unused-ignore]
    """For a function that only compiled code calls."""

    library_class: Any = _Source

    def compile_extra(self, function: Any) -> Any:
        self.state.library = self.library_class(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class EntryCompiler(InnerCompiler):
    """For a function that Python calls."""

    library_class = _Whole

    def compile_extra(self, function: Any) -> Any:
        # Looking for garbage among the compiler's many objects would take a tenth of its time.
        collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(function)
        finally:
            if collecting:
                gc.enable()
