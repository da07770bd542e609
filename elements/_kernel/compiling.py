"""The kernel's functions are optimised for size. Its loops are too short to gain from more, and it compiles sooner."""

from typing import Any

from numba.core import compiler_machinery, typed_passes

from fibersec import _native
from fibersec._linking import InnerCompiler
from fibersec.elements._kernel.indexing import PlainIndexing
from fibersec.elements._kernel.references import Reference


class _SmallLower(PlainIndexing):
    def pre_lower(self) -> None:
        super().pre_lower()
        self.function.attributes.add("optsize")

    def extract_function_arguments(self) -> Any:
        """Nothing writes to what a reference points to. Told so, LLVM reads an array's address once in a loop."""
        arguments = super().extract_function_arguments()
        for argument, kind in zip(arguments, self.fndesc.argtypes, strict=True):
            if isinstance(kind, Reference):
                argument.add_attribute("noalias")
                argument.attributes.dereferenceable = self.context.get_abi_sizeof(
                    self.context.get_value_type(kind.target)
                )
        return arguments


class _SmallLowering(typed_passes.NativeLowering):  # type: ignore[misc]
    _name = "fibersec_small_lowering"
    lowering_class = _SmallLower


class _SmallCompiler(InnerCompiler):
    def define_pipelines(self) -> Any:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [
            (_SmallLowering if step is typed_passes.NativeLowering else step, name) for step, name in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]


compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)(_SmallLowering)


def compiled(function: _native.Function) -> _native.Function:
    return _native.compiled(function, pipeline_class=_SmallCompiler)


def inlined(function: _native.Function) -> _native.Function:
    return _native.inlined(function, pipeline_class=_SmallCompiler)
