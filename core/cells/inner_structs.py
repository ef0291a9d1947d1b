"""Columns such as "cleaning:time", which together fill one struct in a field that may be empty."""

from collections.abc import Mapping
from typing import Any

from msgspec import Struct
from msgspec.structs import fields, replace

from core.model.features.usage import model_class


def with_inner_values(field: str, struct: Struct | None, values: Mapping[str, Any]) -> Struct | None:
    """None once nothing is filled in. The struct is of the class that its field is named after."""
    kind = model_class(field.title())
    blank = kind(**{each.name: 0 for each in fields(kind) if each.required})
    changed = replace(blank if struct is None else struct, **values)
    return None if changed == blank else changed
