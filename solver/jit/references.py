"""Passing a named tuple between kernels as one pointer, with Numba's extension API.

Numba passes a tuple field by field, and an array as seven values or more. A function that takes a
few tuples of arrays would have two hundred arguments, which are slow to compile and to pass.
"""

from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

Fields = TypeVar("Fields", bound=type[tuple[Any, ...]])


def by_reference(fields: Fields) -> Fields:
    """Let kernels take this named tuple by reference.

    They can read its fields by name and pass it on, but cannot make, index or return one.
    """

    def type_of(value: Any, context: Any) -> Reference:
        field_types = [typeof_impl(field, context) for field in value]
        return Reference(types.NamedTuple(field_types, fields))

    typeof_impl.register(fields, type_of)
    return fields


class Reference(types.Type):  # type: ignore[misc]
    """The type of a pointer to a named tuple."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"&{target}")

    @property
    def key(self) -> Any:
        return self.target

    def field_type(self, name: str) -> Any:
        """Return the type of the field with this name, or None if there is none."""
        return dict(zip(self.target.fields, self.target.types, strict=True)).get(name)


@register_model(Reference)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: Reference) -> None:
        pointer = manager.lookup(reference.target).get_value_type().as_pointer()
        super().__init__(manager, reference, pointer)


@infer_getattr
class _FieldTypes(AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.field_type(name)


@lower_getattr_generic(Reference)  # type: ignore[untyped-decorator]
def _load_field(_context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    index = reference.target.fields.index(name)
    field = builder.load(cgutils.gep_inbounds(builder, pointer, 0, index))
    # A tuple never changes. Without this, LLVM would load a field again after each store.
    field.set_metadata("invariant.load", builder.module.add_metadata([]))
    return field


@unbox(Reference)  # type: ignore[untyped-decorator]
def _unbox(reference: Reference, value: Any, boxer: Any) -> Any:
    """Keep the tuple on the stack of the kernel's wrapper, which outlives the call."""
    native = boxer.unbox(reference.target, value)
    pointer = cgutils.alloca_once(boxer.builder, native.value.type)
    boxer.builder.store(native.value, pointer)
    return NativeValue(pointer, native.is_error, native.cleanup)
