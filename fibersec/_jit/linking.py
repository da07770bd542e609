"""Optimise the engine once, as a whole.

numba optimises every function and makes machine code of it, then does both again inside each of its callers. Here an
inner function stays as LLVM source until an entry point links it in. That saves a third of the time to compile, and
lets LLVM drop the arguments that a function does not read.
"""

from typing import Any

from llvmlite.binding import Linkage
from numba.core.codegen import JITCodeLibrary


class _NoEnvironments:
    """A code generator that skips what needs machine code. The engine uses no Python objects, so it needs none."""

    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)

    def set_env(self, name: str, environment: object) -> None: ...


class Source(JITCodeLibrary):  # type: ignore[misc,unused-ignore]
    @property
    def codegen(self) -> Any:
        return _NoEnvironments(self._codegen)

    def _optimize_final_module(self) -> None: ...

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class Whole(JITCodeLibrary):  # type: ignore[misc,unused-ignore]
    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr and not function.is_declaration:
                # Not `internal`: the loader would offer its name to other code, which expects all its arguments.
                function.linkage = Linkage.private
        super()._optimize_final_module()
