"""The planner's corrections and steps, kept for the next file with the same headers."""

from pathlib import Path

import msgspec
from msgspec.structs import replace

from core.cells.values.words import name_key
from core.io.importing.applying.apply import Reading
from core.io.importing.matching import match_sheets, moved_to
from core.io.importing.options import UNUSED, Choice
from core.io.importing.recipe import WORK_KINDS, Recipe, TableRecipe
from core.io.importing.sources.files import Files
from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps import FromSheet, Query
from core.io.safe_write import replacing
from core.user_folder import user_folder

_MOST_MAPPINGS = 200
_FOR_ONE_PROJECT = ("bad_rows", "hours")  # Agreed to once, and not for all files.


class _Mapping(msgspec.Struct, omit_defaults=True):
    headers: tuple[str, ...]  # Their keys, sorted.
    sheet: str
    choices: tuple[Choice, ...]
    tables: tuple[TableRecipe, ...] = ()  # If it has the planner's steps: it, and the typed tables.

    @property
    def is_left_out(self) -> bool:
        return any(choice.topic == "kind" and choice.value == UNUSED for choice in self.choices)

    @property
    def table(self) -> TableRecipe:
        query = Query(self.sheet, (FromSheet(self.sheet),))
        plain = TableRecipe(query, UNUSED if self.is_left_out else "", headers=self.headers)
        return self.tables[0] if self.tables else plain


def remember(reading: Reading) -> None:
    """Keeps the choices that the reading went by. Those for a sheet replace any kept for its headers."""
    recipe, heeded = reading.recipe, reading.findings.heeded
    choices = [c for c in recipe.choices if (c in heeded or c.topic == "steps") and not c.is_fallback]
    choices = [choice for choice in choices if choice.topic not in _FOR_ONE_PROJECT]
    typed = [table for table in recipe.tables if table.sheet is None]
    new = []
    for table in (part.recipe for part in reading.parts if part.recipe.sheet == part.name):
        tables = [table, *typed] if table.is_edited or (typed and table.kind in WORK_KINDS) else []
        names = (None, table.name, *(own.name for own in tables))
        own = tuple(choice for choice in choices if choice.sheet in names)
        headers = tuple(sorted(name_key(label) for label in table.headers if label))
        kept = tuple(replace(own, is_confirmed=False, needs={}) for own in tables)
        new.append(_Mapping(headers, table.name, own, kept))
    stored = _load()
    others = [m for m in stored if not any(m.headers == n.headers and _may_replace(n, m) for n in new)]
    mappings = [*others, *(m for m in new if m.choices or m.tables)][-_MOST_MAPPINGS:]
    if mappings != stored:
        _file().parent.mkdir(parents=True, exist_ok=True)
        with replacing(_file()) as stream:
            stream.write(msgspec.json.format(msgspec.json.encode(mappings)))


def recall(sheets: list[Sheet], settled: set[str]) -> Recipe:
    """What is kept for these sheets' headers, but for the topics that a flag has `settled`."""
    mappings, recipe = _load(), Recipe()
    tables = [mapping.table for mapping in mappings]
    matches = [match for sheet in sheets for match in match_sheets(tables, [sheet], least_share=1)]
    names = {match.table.name: match.sheet.name for match in matches}
    for match in matches:
        mapping = next(m for m, table in zip(mappings, tables, strict=True) if table is match.table)
        is_twin = mapping.sheet != match.sheet.name and len(sheets) > 1
        skipped = {"encoding", *settled, *(["kind"] if is_twin else [])}
        typed = {table.name for table in mapping.tables[1:]}
        choices = tuple(
            choice if choice.sheet in typed else replace(choice, sheet=_sheet_of(choice, mapping))
            for choice in mapping.choices
            if choice.topic not in skipped
        )
        own = moved_to(Recipe(mapping.tables or (match.table,), choices), match)
        own = own.renamed(names | {mapping.sheet: match.sheet.name})
        at_hand = {sheet.name for sheet in sheets} | typed
        if mapping.tables and all(table.tables_used <= at_hand for table in own.tables):
            recipe = recipe.with_table(*own.tables)
        recipe = recipe.with_choice(*own.choices)
    return recipe


def recall_encoding(files: Files) -> tuple[Choice, ...]:
    """Headers can be compared only once they are decoded, so each kept encoding is tried."""
    for mapping in reversed(_load() if any(source.is_text for source in files.sources) else []):
        for choice in (choice for choice in mapping.choices if choice.topic == "encoding"):
            if any(source.mentions(mapping.headers, choice.value) for source in files.sources):
                return (choice,)
    return ()


def _sheet_of(choice: Choice, mapping: _Mapping) -> str | None:
    """A flag for all sheets is kept for this one, unless it is about the whole shop."""
    return (
        None if choice.topic in ("working_hours", "tools", "mounted", "people", "no_time") else mapping.sheet
    )


def _may_replace(new: _Mapping, old: _Mapping) -> bool:
    return new.sheet == old.sheet or not (new.is_left_out or old.is_left_out)


def _file() -> Path:
    return user_folder() / "import-mappings.json"


def _load() -> list[_Mapping]:
    try:
        return [m for m in msgspec.json.decode(_file().read_bytes(), type=list[_Mapping]) if m.headers]
    except (OSError, ValueError, msgspec.MsgspecError):  # Losing them costs only a few questions.
        return []
