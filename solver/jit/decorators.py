"""The decorators that compile kernels with Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import overload

from .cache import cache_folder
from .disk_cache import TolerantCache

Function = TypeVar("Function", bound=Callable[..., Any])

# No kernel allocates, so Numba's runtime is off. With it on, every call would count a reference to
# each array in the named tuples that it is passed.
_OPTIONS: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    compiled, folder = _compile(function, nogil=True, forceinline=False), cache_folder()
    if folder is not None:
        # This is what `cache=True` does, with Numba's own class.
        vars(compiled)["_cache"] = TolerantCache(function, folder)
    return compiled


def inlined(function: Function) -> Function:
    """Compile a small function that only kernels call. Inlining saves copying its tuples."""
    return _compile(function, forceinline=True, no_cpython_wrapper=True)


def source_inlined(function: Function) -> Function:
    """Write a function into its caller before that is compiled.

    Each function is optimised again with all that it calls, so every level of calls above a large
    function costs seconds at the first start. A function that returns a slice of an array needs
    this too, as Numba without its runtime does not allow that.
    """
    return _compile(function, inline="always")


def subroutine(function: Function) -> Function:
    """Compile a large function that only kernels call, once for all of them."""
    return _compile(function, forceinline=False, no_cpython_wrapper=True)


def by_field(name: str, without: Function, otherwise: Function) -> Function:
    """Return a function for kernels that is `without` if its first argument's field is None.

    The choice is made from the types, so the other function is not even compiled.
    """

    def chosen(*arguments: Any) -> Any:
        raise NotImplementedError("only kernels can call this")

    def choose(*arguments: Any) -> Any:
        first = arguments[0]
        is_none = isinstance(first[first.fields.index(name)], numba.types.NoneType)
        function = without if is_none else otherwise
        return lambda *arguments: function(*arguments)

    overload(chosen, jit_options=_OPTIONS | {"forceinline": True}, strict=False)(choose)
    return cast(Function, chosen)


def _compile(function: Function, **options: Any) -> Function:
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))
