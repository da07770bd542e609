"""A law's loop over a group of fibres is a C function. The solver calls it by address, so it knows no law.

A C function cannot raise an error, and nothing checks the bounds of its pointers unless it runs as plain Python.
"""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils, codegen, compiler
from numba.core.ccallback import CFunc

from fibersec._jit.arrays import POINTER, field_of
from fibersec._jit.cache import cache_for, rename_for_sources
from fibersec._jit.decorators import VECTOR_OPTIONS
from fibersec._jit.interpreted import INTERPRETED
from fibersec._jit.intrinsics import intrinsic

# `loop_over` in materials/_laws/loop.py names them.
_ARGUMENTS = (types.intp, types.intp, *[POINTER] * 7, *[types.float64] * 5)
_INDEPENDENT = "independent.loop"

_interpreted_loops: dict[int, Callable[..., None]] = {}


def compile_loop(loop: Callable[..., None], *, built_in: bool) -> Any:
    """The result has the loop's `address`, which holds for as long as the result is kept.

    A user's law is never cached: nothing could watch every helper, constant and file that it may depend on.
    """
    if INTERPRETED:
        _interpreted_loops[id(loop)] = loop
        return SimpleNamespace(address=id(loop))
    if built_in:
        rename_for_sources(loop)
    options = VECTOR_OPTIONS | {"_nrt": not built_in}
    callback: Any = cast(Any, CFunc)(loop, (_ARGUMENTS, types.void), {}, options, _LoopCompiler)
    if built_in:
        callback._cache = cache_for(loop)
    callback.compile()
    return callback


class _OneFunction(codegen.JITCodeLibrary):  # type: ignore[misc,unused-ignore]
    """Merges a loop into its C wrapper, which numba keeps apart. Copying the arguments again stalls the processor."""

    def add_ir_module(self, module: Any) -> None:
        wrapped = []
        if module.namedmetadata.pop(_INDEPENDENT, None) is not None:
            _mark_independent(module, [block for function in module.functions for block in function.blocks])
        if module.name == "cfunc_wrapper":
            for function in module.functions:
                for call in (each for block in function.blocks for each in block.instructions):
                    if isinstance(call, ir.CallInstr) and "noinline" in call.attributes:
                        call.attributes.remove("noinline")
                        wrapped.append(call.callee.name)
        super().add_ir_module(module)
        for name in wrapped:
            self.get_function(name).linkage = "private"  # so that the copy left over is dropped


class _LoopCompiler(compiler.Compiler):  # type: ignore[misc,unused-ignore]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _OneFunction(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


@intrinsic(in_python=lambda: None)
def mark_loop_independent(context: Any) -> Any:
    """Promise LLVM that no pass of this function's only loop reads another's writes.

    LLVM would otherwise test every pair of rows for overlap at each call, or give up vectorising if there are many.
    The marks are made once the function is whole, since the order of its blocks changes with Python's version.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.module.add_named_metadata(_INDEPENDENT)
        return context.get_dummy_value()

    return types.void(), generate


def _mark_independent(module: Any, blocks: list[Any]) -> None:
    """LLVM is also told to take one vector at a time: with several, a short group is left to the scalar remainder."""
    accesses = _Distinct(module)
    hints = [
        module.add_metadata(["llvm.loop.parallel_accesses", accesses]),
        module.add_metadata(["llvm.loop.interleave.count", ir.IntType(32)(1)]),
        module.add_metadata(["llvm.loop.unroll.disable"]),
    ]
    identity = _Distinct(module)
    identity.operands = (identity, *hints)
    for block in blocks:
        # Calls are left unmarked, so the promise does not cover memory that a user's law touches.
        for instruction in block.instructions:
            if isinstance(instruction, ir.LoadInstr | ir.StoreInstr):
                instruction.set_metadata("llvm.access.group", accesses)
        if isinstance(block.terminator, ir.Branch | ir.ConditionalBranch):  # it counts only where it closes the loop
            block.terminator.set_metadata("llvm.loop", identity)


class _Distinct(ir.MDValue):  # type: ignore[misc,unused-ignore]
    """Metadata that LLVM never merges with an equal node, which llvmlite has no way to write."""

    __eq__, __hash__ = object.__eq__, object.__hash__

    def __init__(self, module: Any) -> None:
        super().__init__(module, (), name=str(len(module.metadata)))

    def descr(self, buffer: list[str]) -> None:
        buffer.append("distinct ")
        super().descr(buffer)


@intrinsic(in_python=lambda address, values: _interpreted_loops[address](*values))
def call_loop(context: Any, address: Any, values: Any) -> Any:
    """Call the loop at `address` with a tuple of values."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        prototype = ir.FunctionType(ir.VoidType(), [context.get_value_type(kind) for kind in _ARGUMENTS])
        unpacked = [
            field_of(context, builder, given, value, "data")
            if kind == POINTER
            else context.cast(builder, value, given, kind)
            for value, given, kind in zip(cgutils.unpack_tuple(builder, arguments[1]), values, _ARGUMENTS, strict=True)
        ]
        builder.call(builder.inttoptr(arguments[0], prototype.as_pointer()), unpacked)
        return context.get_dummy_value()

    return types.void(types.intp, values), generate
