"""Digests of what a list said, by which the next list's changes are told from the planner's own."""

import hashlib
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import msgspec
from msgspec.structs import fields, replace

from core.io.importing.errors_and_notes import Skipped
from core.io.importing.phrase import Phrase
from core.io.importing.recipe import Marks, Recipe
from core.language import ENGLISH, in_language
from core.model import Job, Operation, Option, ShopProblem
from core.model.features import FEATURES
from core.model.time_tags import shifted

# The planner's alone: no list says anything about them.
NEVER_LISTED = ("id", "pins", "lot_pins", "extra")

_NEWER = {field.name for feature in FEATURES if feature.format > 2 for field in feature.columns}
_NEWER_KEYS = {
    field.encode_name: field.default
    for struct in (Operation, Option)
    for field in fields(struct)
    if f"{struct.__name__}.{field.name}" in _NEWER
}


def with_orders(recipe: Recipe, listed: ShopProblem, skipped: Sequence[tuple[str, Phrase]] = ()) -> Recipe:
    """An order that was passed over today is still one of the list's."""
    before = recipe.orders or {}
    orders = {order: before[order] for order, _ in skipped if order in before}
    orders |= {job.id: marks_of(job, listed.start) for job in listed.jobs}
    routings = {
        product.id: digest(_as_in_format_2(product.operations))
        for product in listed.products
        if product.operations
    }
    with in_language(ENGLISH):
        faults = tuple(Skipped(order, str(why)) for order, why in skipped)
    return replace(
        recipe,
        orders=orders,
        routings=recipe.routings | routings,
        skipped=faults,
        skipped_why=tuple(why for _, why in skipped),
    )


def marks_of(job: Job, start: datetime | None) -> Marks:
    """Dates count from a fixed day, so that moving the plan's start is no change."""
    blank = Job("")
    since = round((start - datetime(2000, 1, 1)).total_seconds()) if start else 0
    dated = replace(shifted(replace(job, operations=()), since), operations=_as_in_format_2(job.operations))
    names = [name for name in job.__struct_fields__ if name not in NEVER_LISTED]
    marks = {
        name: digest(getattr(dated, name)) for name in names if getattr(job, name) != getattr(blank, name)
    }
    return marks | {f"extra:{header}": digest(value) for header, value in job.extra.items()}


def digest(value: object) -> str:
    return hashlib.blake2b(msgspec.json.encode(value), digest_size=5).hexdigest()


def _as_in_format_2(operations: tuple[Operation, ...]) -> Any:
    """The routing as data, without newer keys that are not set, so that older projects' digests match."""
    routing = msgspec.to_builtins(operations)
    for operation in routing:
        for own in (operation, *operation["options"]):
            for key in [key for key, usual in _NEWER_KEYS.items() if key in own and own[key] == usual]:
                del own[key]
    return routing
