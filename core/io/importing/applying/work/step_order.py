"""Putting the rows of one routing in the order of their operations."""

import re
from functools import lru_cache

from core.cells.values.words import name_key
from core.io.importing.applying.work.operations import Entry
from core.io.importing.tables.table import Column, Table
from core.language import marked, tr

_OUTLINE = re.compile(r"[0-9]{1,12}\.[0-9]{1,6}")


def by_step(table: Table, entries: list[Entry]) -> list[tuple[str, list[Entry]]]:
    """Numbered steps run in the order of their numbers, and named ones in the order of their rows."""
    steps: dict[tuple[str, float, str], list[Entry]] = {}
    is_outline = all(_OUTLINE.fullmatch(entry.step or "") for entry in entries)
    for entry in entries:
        key = _outline_key(entry.step or "") if is_outline else _step_key(entry.step or "")
        steps.setdefault(key, []).append(entry)
    keys, column = list(steps), table.column("step")
    assert column is not None
    if all(number >= 0 for _, number, _ in keys) and len({prefix for prefix, _, _ in keys}) == 1:
        keys.sort()
    elif len(keys) > 1:
        table.findings.note(
            tr("'{column}' holds names, so operations run in the order of their rows.", column=column.label)
        )
        _check_named_steps(table, column, entries)
    return [(steps[key][0].step or "", steps[key]) for key in keys]


def _check_named_steps(table: Table, column: Column, entries: list[Entry]) -> None:
    keys = [_step_key(entry.step or "") for entry in entries]
    has_numbers = any(not prefix and number >= 0 and not rest for prefix, number, rest in keys)
    for at, (entry, key) in enumerate(zip(entries, keys, strict=True)):
        if has_numbers and (key[0] or key[1] < 0):
            table.error(
                entry.row,
                column,
                marked("'{value}' is not a number, unlike the other operations."),
                tr("Number every operation."),
            )
        elif at and key != keys[at - 1] and keys.index(key) < at:
            message = marked("'{value}' comes again after another operation, so their order is unclear.")
            table.error(
                entry.row, column, message, tr("Number the operations, or keep each one's rows together.")
            )


def _outline_key(step: str) -> tuple[str, float, str]:
    """A sort key for operations that all have a dot. In 4711.9 and 4711.10 it is not a decimal point."""
    number, _, part = step.partition(".")
    return "", float(number), part.zfill(6)


@lru_cache(maxsize=4096)
def _step_key(step: str) -> tuple[str, float, str]:
    """What stands before the number, the number (-1 for none), and what follows it."""
    parts = re.fullmatch(r"([^0-9]*)([0-9]{1,12}(?:[.,][0-9]{1,6})?)(.*)", name_key(step))
    return (parts[1], float(parts[2].replace(",", ".")), parts[3]) if parts else (name_key(step), -1, "")
