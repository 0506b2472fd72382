"""Numba's compiler, changed so that the first start is short."""

from typing import Any

import llvmlite.binding as llvm
import llvmlite.ir
from numba import types
from numba.core import ir
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.ir_utils import build_definitions
from numba.core.untyped_passes import InlineInlinables

from .references import Reference


class _HelperLibrary(JITCodeLibrary):  # type: ignore[misc]
    """The code of a helper, which is linked, optimised and made into machine code in a kernel.

    Numba would do so for each helper, together with everything that it calls. Its quick passes over
    single functions stay: without them the kernels are up to a fifth slower.
    """

    def _optimize_final_module(self) -> None:
        code = self._shared_module = self._final_module  # type: ignore[has-type]
        for function in code.functions:
            if not function.is_declaration:
                function.linkage = llvm.Linkage.linkonce_odr  # A kernel may meet it twice.
        # All that Numba needs of the helper itself is the variable that holds its environment.
        stub, pointer = self.create_ir_module(self.name), llvmlite.ir.IntType(8).as_pointer()
        for variable in code.global_variables:
            if variable.linkage == llvm.Linkage.common:
                copy = llvmlite.ir.GlobalVariable(stub, pointer, variable.name)
                copy.linkage, copy.initializer = "common", pointer(None)
        self._final_module = llvm.parse_assembly(str(stub))


class KernelCompiler(CompilerBase):  # type: ignore[misc]
    """Compiles a function without the features that its arguments rule out."""

    _library_class = JITCodeLibrary

    def compile_extra(self, function: Any) -> Any:
        codegen = self.state.targetctx.codegen()
        self.state.library = self._library_class(codegen, function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)

    def define_pipelines(self) -> list[Any]:
        passes = DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(_DropAbsentFeatures, InlineInlinables)
        passes.finalize()
        return [passes]


class HelperCompiler(KernelCompiler):
    """Compiles a function that only kernels call."""

    _library_class = _HelperLibrary


@register_pass(mutates_CFG=False, analysis_only=False)
class _DropAbsentFeatures(FunctionPass):  # type: ignore[misc]
    """Replaces each field named `has_...` that is None by the constant False.

    Numba's next pass then removes the branches that need the feature, before they are typed.
    """

    _name = "drop_absent_features"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        absent = {name for argument in state.args for name in _absent_features(argument)}
        for block in state.func_ir.blocks.values():
            for assignment in block.find_insts(ir.Assign):
                value = assignment.value
                if isinstance(value, ir.Expr) and value.op == "getattr" and value.attr in absent:
                    assignment.value = ir.Const(False, value.loc)
        state.func_ir._definitions = build_definitions(state.func_ir.blocks)
        return bool(absent)


def _absent_features(argument: Any) -> list[str]:
    if not isinstance(argument, Reference):
        return []
    absent = []
    for name, field in zip(argument.target.fields, argument.target.types, strict=True):
        if name.startswith("has_") and field == types.none:
            absent.append(name)
        absent += _absent_features(field)
    return absent
