"""Which system a row of headers comes from, and which of its fields each column holds."""

import re
from collections.abc import Collection, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from core.cells.values.cell import Cell
from core.cells.values.durations import is_duration
from core.cells.values.ids import is_nothing, text_of
from core.cells.values.words import key_of, time_unit
from core.io.importing.profiles.profile import Conditional, Profile, profiles
from core.io.importing.sources.sheet import Sheet

_ROWS_SEARCHED, _ROWS_SAMPLED = 30, 200
_BRACKETS = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]$")


class Export(NamedTuple):
    profile: Profile
    header_row: int
    labels: list[str]
    columns: dict[str, int]  # The position of each field that it has.
    repeats: list[int]  # Further columns for those fields.
    signs: list[str]  # The headers that it was recognised by.


def find_export(sheet: Sheet) -> Export | None:
    for row, cells in enumerate(sheet.rows[:_ROWS_SEARCHED]):
        labels = [" ".join(text_of(cell).split()) for cell in cells]
        if sum(isinstance(cell, str) and cell != "" for cell in cells) < 2:
            continue
        body = sheet.rows[row + 1 : row + _ROWS_SAMPLED]
        found = [
            Export(profile, row, labels, *_columns(profile, labels, body), signs)
            for profile in profiles()
            if (signs := _signs(profile, labels))
        ]
        if found:
            return max(found, key=lambda export: len(export.columns))
    return None


def applies(part: Conditional, fields: Collection[str]) -> bool:
    return all(name in fields for name in part.needs) and not any(name in fields for name in part.unless)


def unit_in(label: str) -> str | None:
    brackets = _BRACKETS.search(label)
    return time_unit(brackets[1]) if brackets else None


def _signs(profile: Profile, labels: list[str]) -> list[str]:
    spellings = [*labels, *(_bare(profile, label) for label in labels)]
    by_key = {key_of(text): label for text, label in zip(spellings, labels * 2, strict=True)}

    def sign(choice: str) -> str | None:
        for header in choice.removeprefix("!").split(" | "):
            fitting = (
                [x for x in labels if _fits(x, header)] if "*" in header else [by_key.get(key_of(header))]
            )
            if any(fitting):
                return fitting[0]
        return None

    for signature in profile.signatures:
        if all((sign(choice) is None) == choice.startswith("!") for choice in signature):
            return [label for choice in signature if (label := sign(choice))]
    return []


def _columns(
    profile: Profile, labels: list[str], body: Sequence[Sequence[Cell]], unfit: Collection[str] = ()
) -> tuple[dict[str, int], list[int]]:
    """A whole header counts before one without its affixes, so that "Status (Operations)" is no "Status"."""
    columns: dict[str, int] = {}
    repeats: list[int] = []
    for spellings in (labels, [_bare(profile, label) for label in labels]):
        for name, field in (item for item in profile.fields.items() if item[0] not in unfit):
            for at in (at for header in field.headers for at, x in enumerate(spellings) if _fits(x, header)):
                if at in columns.values() or (field.unit and not _are_times([row[at] for row in body])):
                    continue
                if columns.setdefault(name, at) != at:
                    repeats.append(at)
    if more := [name for name in columns if not applies(profile.fields[name], columns)]:
        return _columns(profile, labels, body, [*unfit, *more])  # Their columns may fit other fields.
    return columns, [at for at in repeats if at not in columns.values()]


def _bare(profile: Profile, label: str) -> str:
    return re.sub(profile.affixes, "", _BRACKETS.sub("", label) if unit_in(label) else label, flags=re.I)


def _fits(label: str, header: str) -> bool:
    return (
        fnmatchcase(label.casefold(), header.casefold()) if "*" in header else key_of(label) == key_of(header)
    )


def _are_times(cells: list[Cell]) -> bool:
    """Whether most cells are times. SAP's "Machine" is a time, but a planner may add a column so named."""
    filled = [cell for cell in cells if not is_nothing(cell) and text_of(cell).strip("0.,")]
    return 2 * sum(map(is_duration, filled)) >= len(filled)
