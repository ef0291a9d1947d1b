"""The lists above a column: what it holds, and how its values are read."""

from collections.abc import Callable

from core.cells.values.durations import is_short_clock
from core.cells.values.words import UNIT_NAMES
from core.io.importing.options import UNUSED, Choice, Topic
from core.io.importing.recipe import TableRecipe, names_column
from core.io.importing.tables.columns import DATE_ORDERS
from core.io.importing.tables.table import ROWS_SHOWN, Column, Table
from core.io.importing.tables.times import CLOCK_NAMES
from core.io.importing.tables.vocabulary import CHANGEOVERS, MEANING_NAMES
from core.language import tr
from gui.importing.joint_questions import RATE_NAMES
from gui.importing.table_view import Pickers
from gui.importing.widgets import Picker, as_tip, mark_as_guess, translated

# What most plans are made of comes first. The rest follows in the order of the alphabet.
_USUAL = ("order", "product", "quantity", "step", "machine", "duration", "per_piece", "rate", "setup", "due")
_NOT_IN_A_GRID = ("step", "machine", "setup", "wait", "unit")


def pickers_of(
    recipe: TableRecipe, table: Table, column: Column, correct: Callable[[Choice], None]
) -> Pickers:
    name = recipe.name
    idle = tr("Used in a step") if names_column(recipe.query.steps[1:], column.label) else tr("Not used")

    def on_pick(topic: Topic, label: str | None) -> Callable[[str], None]:
        return lambda value: correct(Choice(topic, value, name, label))

    form = None if _is_weak(column) else _form(name, table, column, on_pick)
    return _meaning(table, column, idle, on_pick("meaning", column.label)), form


def is_in_doubt(name: str, table: Table, column: Column) -> bool:
    """Whether what the column holds, or how it is read, is still a question."""
    return (
        _is_weak(column)
        or (bool(column.unit or column.clock) and _is_open("unit", name, table, column))
        or (bool(column.date_order) and _is_open("date_order", name, table, column))
    )


def _is_weak(column: Column) -> bool:
    return bool(column.meaning and column.evidence and column.evidence.strength == "weak")


def _is_open(topic: Topic, name: str, table: Table, column: Column) -> bool:
    subjects = ((topic, name, None), (topic, name, column.label))
    return any(question.subject in subjects for question in table.findings.questions)


def _meaning(table: Table, column: Column, idle: str, on_pick: Callable[[str], None]) -> Picker:
    """`idle` is what to call the column if it has no meaning."""
    known = [m for m in table.vocabulary.headers if not (table.is_grid and m in _NOT_IN_A_GRID)]
    usual = [meaning for meaning in _USUAL if meaning in known]
    meanings = [*usual, *sorted(set(known) - set(usual), key=lambda meaning: tr(MEANING_NAMES[meaning]))]
    value = column.meaning or UNUSED
    words = {UNUSED: tr("Not used") if column.meaning else idle} | {
        meaning: tr(MEANING_NAMES[meaning]) for meaning in meanings
    }
    words.setdefault(value, tr(MEANING_NAMES[value]) if value in MEANING_NAMES else value)
    strength = column.evidence.strength if column.evidence and column.meaning else ""
    name = tr("What '{column}' holds", column=column.label)
    picker = Picker(name, words, None if strength == "weak" else value, on_pick)
    if usual and len(usual) < len(meanings):
        picker.insertSeparator(len(usual) + 1)
    picker.setEnabled(not (table.is_grid and table.vocabulary is CHANGEOVERS))
    if column.evidence is not None:
        picker.setToolTip(as_tip(column.evidence.reason))
    if strength in ("likely", "weak"):
        mark_as_guess(picker)
    return picker


def _form(
    name: str, table: Table, column: Column, on_pick: Callable[[Topic, str | None], Callable[[str], None]]
) -> Picker | None:
    """For a column whose values do not say their own unit, or the order of day and month."""

    def picker(topic: Topic, words: dict[str, str], value: str, label: str | None) -> Picker:
        is_open = _is_open(topic, name, table, column)
        title = tr("How '{column}' is read", column=column.label)
        made = Picker(title, translated(words), None if is_open else value, on_pick(topic, label))
        if is_open:
            mark_as_guess(made)
        return made

    if column.date_order:
        return picker("date_order", DATE_ORDERS, column.date_order, column.label)
    is_shared = table.is_grid and len({other.unit for other in table.columns} - {None}) == 1
    label = None if is_shared else column.label
    if column.unit:
        return picker("unit", RATE_NAMES if column.meaning == "rate" else UNIT_NAMES, column.unit, label)
    if column.clock and any(map(is_short_clock, table.cells(column)[:ROWS_SHOWN])):
        return picker("unit", CLOCK_NAMES, column.clock, label)
    return None
