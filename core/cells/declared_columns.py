"""The columns that the rules' entries declare, put into their tables."""

from collections.abc import Iterable

from msgspec import NODEFAULT

from core.cells import kinds, time_kinds
from core.cells.column import Column
from core.cells.kinds import Kind
from core.cells.shown_rules import rules_needing
from core.model.features import FEATURES
from core.model.features.entry import Field, KindName
from core.model.features.usage import declared_fields

_KINDS: dict[KindName, Kind] = {
    "name": kinds.NAME, "names": kinds.NAMES, "names or none": kinds.NAMES_OR_NONE, "amounts": kinds.AMOUNTS,
    "number": kinds.NUMBER, "whole": kinds.WHOLE, "share": kinds.SHARE, "percent": kinds.PERCENT,
    "factor": kinds.FACTOR, "flag": kinds.FLAG, "duration": time_kinds.DURATION, "effort": time_kinds.EFFORT,
    "moment": time_kinds.MOMENT, "limit": time_kinds.LIMIT, "rate": time_kinds.RATE,
}  # fmt: skip


def with_rule_columns(classes: str, *basic: Column) -> tuple[Column, ...]:
    """`classes` are those whose fields the table shows. Of two after one column, the newer comes first."""
    declared = [
        field
        for rule in sorted(FEATURES, key=lambda rule: rule.format)
        for field in rule.columns
        if field.name.split(".")[0] in classes.split()
    ]
    followers: dict[str, list[Column]] = {}
    for field in reversed(declared):
        followers.setdefault(field.after, []).append(_column(field))

    def with_followers(columns: Iterable[Column]) -> Iterable[Column]:
        for column in columns:
            yield column
            yield from with_followers(followers.pop(column.field, ()))

    columns = tuple(with_followers([*basic, *reversed(followers.pop("", []))]))
    assert not followers, f"No column of {classes} is named {set(followers)}."
    return columns


def _column(field: Field) -> Column:
    owner, name, *inner = field.name.split(".")
    # A struct within a field is of the class that the field is named after.
    [(_, _, default)] = declared_fields(f"{name.title()}.{inner[0]}" if inner else field.name)
    return Column(
        ":".join([name, *inner]),
        field.title,
        kinds.choice(field.choices, field.spelled) if field.kind == "choice" else _KINDS[field.kind],
        field.note,
        0 if default is NODEFAULT else default,
        names_from=field.names_from,
        label=field.label,
        counted_in=field.counted_in,
        if_empty=field.if_empty,
        synonyms=field.synonyms,
        rules=rules_needing(f"{owner}.{name}"),
    )
