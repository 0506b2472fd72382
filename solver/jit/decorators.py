"""The decorators that compile kernels with Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import overload

from .compiler import HelperCompiler, KernelCompiler
from .disk_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

# No kernel allocates, so Numba's runtime is off. With it on, every call would count a reference to
# each array in the named tuples that it is passed.
_OPTIONS: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}
_HELPER: dict[str, Any] = {"no_cpython_wrapper": True, "pipeline_class": HelperCompiler}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    compiled = _compile(function, nogil=True, forceinline=False, pipeline_class=KernelCompiler)
    vars(compiled)["_cache"] = KernelCache(function)  # `cache=True` does this with Numba's class.
    return compiled


def inlined(function: Function) -> Function:
    """Compile a small function that only kernels call. It is inlined into them."""
    return _compile(function, forceinline=True, **_HELPER)


def source_inlined(function: Function) -> Function:
    """Write a function into its caller before that is compiled.

    Only so can it return a slice of an array, which Numba without its runtime does not allow.
    """
    return _compile(function, inline="always")


def subroutine(function: Function) -> Function:
    """Compile a large function that only kernels call."""
    return _compile(function, forceinline=False, **_HELPER)


def by_field(name: str, without: Function, otherwise: Function) -> Function:
    """Return a function for kernels that is `without` if its first argument's field is None.

    The choice is made from the types, so the other function is not even compiled.
    """

    def chosen(*arguments: Any) -> Any:
        raise NotImplementedError("only kernels can call this")

    def choose(*arguments: Any) -> Any:
        is_none = isinstance(arguments[0].field_type(name), numba.types.NoneType)
        function = without if is_none else otherwise
        return lambda *arguments: function(*arguments)

    overload(chosen, jit_options=_OPTIONS | _HELPER | {"forceinline": True}, strict=False)(choose)
    return cast(Function, chosen)


def _compile(function: Function, **options: Any) -> Function:
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))
