"""Which of the remaining sheets hold people, materials, working time or changeovers.

They are known by the names that the orders and routings use, so those are read first.
"""

from collections.abc import Callable

from core.cells.values.ids import text_of
from core.cells.values.words import name_key
from core.io.importing.applying.changeovers.changeover_rules import known_names, labelled_rows, names_machines
from core.io.importing.applying.changeovers.square import find_squares
from core.io.importing.applying.draft import POOL, Draft
from core.io.importing.applying.people import asked_for, tick_columns
from core.io.importing.applying.work.operation_rules import references
from core.io.importing.applying.working_time.holidays import is_holiday_label
from core.io.importing.applying.working_time.shift_table import has_shifts
from core.io.importing.options import UNUSED
from core.io.importing.proposing.columns.changeover_list import name_list_columns
from core.io.importing.proposing.columns.rule_words import ask_about_rules
from core.io.importing.proposing.columns.shift_columns import find_initials, find_shifts, settle_shift_columns
from core.io.importing.proposing.columns.values import Profile
from core.io.importing.proposing.parts import Part
from core.io.importing.sources.sheet import Sheet
from core.io.importing.tables.header_words import WEAKER
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.rivals import prefer_used_names, settle_rivals
from core.io.importing.tables.rule_columns import MACHINE_RULES, TOOL_RULES
from core.io.importing.tables.table import HEADER_ROWS_SEARCHED, Table
from core.io.importing.tables.vocabulary import CHANGEOVERS, SHIFTS, vocabulary_of
from core.io.importing.words import phrase_keys, word_key, words_of
from core.language import tr

_PEOPLE = phrase_keys("other columns", "staff")


def settle_rule_tables(parts: list[Part], draft: Draft) -> None:
    parts = [part for part in parts if not part.is_confirmed]
    _find_supplies([part for part in parts if part.kind is not None or part.is_current], draft)
    for part in parts:
        part.kind = part.kind or _other_kind(part, draft)
        if part.kind == "changeovers":
            part.uses[part.kind], part.layout = _changeovers(part.read_as(CHANGEOVERS), draft)
        elif part.kind == "shifts":
            _settle_shifts(part, draft)
        elif part.kind in ("holidays", "downtime"):
            part.uses[part.kind] = table = part.read_as(SHIFTS)
            if part.kind == "downtime":
                _name_ends(table)
                settle_rivals(table)
        elif part.kind == "machines":
            _find_machine_rules(part, draft)


def _name_ends(table: Table) -> None:
    """Two columns of dates under unknown headers say from when and until when."""
    dated = [column for column in table.free_columns if Profile(table, column).are_dates]
    if len(dated) == 2 and not table.has("from", "to", "date"):
        dated[0].meaning, dated[1].meaning = "from", "to"


def _find_supplies(parts: list[Part], draft: Draft) -> None:
    """Sheets of people and stock are used only where something needs them."""

    def tables(kind: str, fits: Callable[[Part, Table], bool]) -> list[tuple[Part, Table]]:
        free = [
            part
            for part in parts
            if part.kind == kind
            or (part.kind in (None, "products", "details") and part.named in (None, kind, "products"))
        ]
        found = ((part, part.read_as(vocabulary_of(kind))) for part in free)
        return [(part, table) for part, table in found if part.kind == kind or fits(part, table)]

    def adopt(kind: str, found: list[tuple[Part, Table]]) -> None:
        for part, table in found:
            part.kind, part.uses[kind] = part.kind or kind, table
            settle_rivals(table, but_for=("skills",))

    people = tables("people", lambda part, table: part.named == "people" and _are_needed(table, draft))
    for _, table in people:
        _name_people(table, draft)
        ask_about_rules(table, TOOL_RULES)
    adopt("people", people)
    bills = tables("bom", lambda _, table: all(map(table.has, ("parent", "component", "usage"))))
    stocks = tables("stock", lambda _, table: table.has("material") and table.has("stock"))
    if stocks and (bills or draft.has_components):
        adopt("stock", stocks)
        adopt("bom", [(part, table) for part, table in bills if not table.has("stock")])
        adopt(
            "receipts",
            tables("receipts", lambda part, table: part.named == "receipts" and table.has("arrival")),
        )
    elif bills:
        sheet = bills[0][0].sheet.name
        bills[0][1].findings.note(
            tr("No sheet gives the stock, so the materials on '{sheet}' limit nothing.", sheet=sheet)
        )
    for part in (
        part for part in parts if part.kind in ("stock", "bom", "receipts") and part.kind not in part.uses
    ):
        part.kind = UNUSED


def _are_needed(table: Table, draft: Draft) -> bool:
    """Whether the routings or machines ask for people, or the sheet says which machines they run."""
    asked = {name_key(name) for text in asked_for(draft) for name in references(text)}
    written = {
        name_key(name) for c in table.columns for cell in table.distinct(c) for name in references(cell)
    }
    runs_machines = bool(tick_columns(table, draft)) or any(
        draft.machines_called(name)
        for column in table.columns
        if column.meaning == "skills"
        for cell in table.distinct(column)
        for name in references(cell)
    )
    return table.has("person", "headcount") and (
        runs_machines or name_key(POOL) in asked or bool(asked & written)
    )


def _name_people(table: Table, draft: Draft) -> None:
    ticks = [column for column in tick_columns(table, draft) if not column.is_chosen]
    for column in ticks:
        column.meaning = "skills"
    people = [column for column in table.columns if column.meaning == "person"]
    for column in sorted(people, key=lambda c: (c.header.rank % WEAKER, Profile(table, c).are_whole))[1:]:
        column.meaning = "skills"  # A role beside a name.


def _other_kind(part: Part, draft: Draft) -> str:
    if part.named == "old" or (part.named == "holidays" and _is_about_people(part.sheet)):
        return UNUSED
    table = part.read_as(SHIFTS)
    find_initials(table)
    if part.named in ("changeovers", "shifts", "holidays"):
        has_data = any(any(map(str.isdigit, text_of(cell))) for row in part.sheet.rows[:200] for cell in row)
        return part.named if has_data else UNUSED
    if part.named == "downtime" and table.has("machine") and table.has("from") and table.has("to"):
        return "downtime"
    if _holds_changeovers(part.read_as(CHANGEOVERS), draft):
        return "changeovers"
    if has_shifts(table) and table.rows:
        text = tr("It looks like shifts, but its name does not say so.")
        return "shifts" if part.has_plain_name else table.findings.settle(part.kind_question("shifts", text))
    is_headed = any(is_holiday_label(cell) for row in part.sheet.rows[:3] for cell in row)
    return "holidays" if is_headed and part.has_plain_name else UNUSED


def _settle_shifts(part: Part, draft: Draft) -> None:
    """A sheet that is called Calendar may hold only holidays."""
    table = part.read_as(SHIFTS) if part.work.is_fixed else find_shifts(part.sheet, part.work.findings)
    labels = [*table.titles, *(column.label for column in table.columns)]
    if not table.has("from", "to", "hours", "days", "mon") and any(map(is_holiday_label, labels)):
        part.uses["holidays"], part.kind = table, "holidays"
    else:
        part.uses["shifts"] = table
        prefer_used_names(table, "machine", set(map(name_key, draft.machine_names.all())))
        settle_shift_columns(table)


def _find_machine_rules(part: Part, draft: Draft) -> None:
    """A sheet of machines may give their shifts and changeover times too."""
    shifts = part.read_as(SHIFTS)
    find_initials(shifts)
    if has_shifts(shifts):
        part.uses["shifts"] = shifts
        settle_shift_columns(shifts)
    table = part.read_as(CHANGEOVERS)
    cleanings = [column.index for column in part.uses["machines"].columns if column.meaning in MACHINE_RULES]
    for column in table.columns:
        is_cleaning = column.index in cleanings
        if column.meaning == "duration" and (column.header.rank or is_cleaning):  # "Hours" are no changeover.
            column.meaning = None
    is_borrowed = part.is_joined and any(
        c.meaning == "setup" and not c.header.rank for c in part.work.columns
    )
    if table.has("within", "between") or (table.has("duration") and not is_borrowed):
        part.uses["changeovers"], part.layout = _with_machines(table, draft), "flat"


def _changeovers(table: Table, draft: Draft) -> tuple[Table, str]:
    """The table of changeovers with its columns settled, and the name of its layout."""
    if table.has("attribute") and table.has("duration", "up", "down"):
        settle_rivals(table)
        return table, "attributes"
    name_list_columns(table, known_names(draft))
    if not _is_list(table) and find_squares(table.sheet, HEADER_ROWS_SEARCHED, known_names(draft)):
        return table, "squares"
    if table.has("from") and table.has("to"):
        return _with_machines(table, draft), "list"
    is_flat = table.has("within", "between", "duration") and table.has(
        "within", "between", "machine", "family"
    )
    if is_flat and not labelled_rows(table.sheet):
        return _with_machines(table, draft), "flat"
    return table, "labelled"


def _with_machines(table: Table, draft: Draft) -> Table:
    settle_rivals(table)
    for column in table.columns:
        if not (table.has("machine") or column.meaning or column.is_chosen) and names_machines(
            table, column, draft
        ):
            column.meaning = "machine"
    return table


def _holds_changeovers(table: Table, draft: Draft) -> bool:
    """Whether a sheet whose name does not say so has a changeover table about known things."""
    sheet, is_known = table.sheet, known_names(draft)
    if table.has("attribute") and table.has("duration", "up", "down"):
        return any(
            column.meaning in ("up", "duration") and not column.header.rank for column in table.columns
        )
    name_list_columns(table, is_known)
    if _is_list(table) and (column := table.column("to")):
        return any(is_known(name_key(text_of(cell))) for cell in table.distinct(column))
    texts = (cell for row in sheet.rows[:HEADER_ROWS_SEARCHED] for cell in row if isinstance(cell, str))
    if any("famil" in text.lower() and read_header(text, CHANGEOVERS).meaning == "between" for text in texts):
        return True
    return any(any(map(is_known, square.shared)) for square in find_squares(sheet, 30, is_known))


def _is_list(table: Table) -> bool:
    return table.has("from") and table.has("to") and table.has("duration")


def _is_about_people(sheet: Sheet) -> bool:
    """Staff's leave does not close the shop."""
    texts = (sheet.name, *(cell for row in sheet.rows[:3] for cell in row if isinstance(cell, str)))
    return any(
        word_key(word) in _PEOPLE for text in texts if len(text.split()) < 4 for word in words_of(text)
    )
