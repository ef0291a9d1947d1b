"""Leaving out finished work, and the rows that the planner has filtered away."""

from collections import Counter
from collections.abc import Collection
from itertools import pairwise

from core.cells.values.ids import text_of
from core.cells.values.words import name_key
from core.io.importing.applying.work.partly_done import finished_rows
from core.io.importing.applying.work.statuses import finished_texts, says_cancelled, says_on_hold
from core.io.importing.kept import kept
from core.io.importing.options import EMPTY, NONE, Topic, filter_texts
from core.io.importing.tables.body import keep_data_rows
from core.io.importing.tables.rows import Rows
from core.io.importing.tables.table import Column, Table, filled_keys
from core.io.importing.tables.vocabulary import ORDER_MEANINGS
from core.io.importing.words import listed_words
from core.language import first_few, format_number, marked_count, tr, tr_count

_FINISHED_BY_VALUES = marked_count(
    "{count} of {total} rows is finished, according to {values} under '{column}'.",
    "{count} of {total} rows are finished, according to {values} under '{column}'.",
)
_FINISHED_BY_NUMBERS = marked_count(
    "{count} of {total} rows is finished, according to the numbers under '{column}'.",
    "{count} of {total} rows are finished, according to the numbers under '{column}'.",
)
_DITTOS = {'"', "''", "〃", "”", "„"} | {
    own for word in listed_words("values", "ditto") for own in (word, word.title())
}


def keep_open_rows(table: Table, keys: Collection[str]) -> list[int]:
    """`keys` are the meanings that name things. Returns the rows that are finished, held or filtered out."""
    dittos = tuple(
        (row, above, column.index)
        for column in table.columns
        if not _DITTOS.isdisjoint(table.distinct(column))
        for above, row in pairwise(table.rows)
        if table.cell(row, column) in _DITTOS and table.cell(above, column) != ""
    )
    table.sheet = table.sheet.with_repeats(dittos) if dittos else table.sheet
    keep_data_rows(table, [column for column in table.columns if column.meaning in keys])
    owner = table.owner.index if table.owner else None
    reasons: dict[int, str] = {}
    for column in table.columns:
        only, left_out = filter_values(table, column, "only"), filter_values(table, column, "leave_out")
        if not only and not left_out and column.meaning not in ("status", "done"):
            continue
        texts = _texts(table.body, column.index, owner, column.meaning == "done")
        keys = {text: name_key(text) for text in set(texts)}
        if column.meaning in ("status", "done") and not only:
            finished = _finished_values(table, column, texts)
            left_out |= finished
            for row, text in zip(table.rows, texts, strict=True):
                if keys[text] in finished:
                    table.statuses.setdefault(row, "cancelled" if says_cancelled(text) else "finished")
            reasons |= _held_rows(table, column, texts)
        for row, text in zip(table.rows, texts, strict=True):
            if keys[text] in left_out or (only and keys[text] not in only):
                reasons.setdefault(row, _filter_reason(column, text))
    used_up = _with_nothing_left(table)
    reasons, table.statuses = used_up | reasons, dict.fromkeys(used_up, "finished") | table.statuses
    if reasons:
        _hand_down(table, reasons, _first_rows(table.body, owner))
    table.drop(reasons)
    table.has_filtered_rows |= bool(reasons)
    return list(reasons)


def _filter_reason(column: Column, text: str) -> str:
    if text == EMPTY:
        return tr("{column} is empty", column=column.label)
    # Translators: Why a row is left out, as in "Status is Closed".
    return tr("{column} is {value}", column=column.label, value=text.strip("()"))


def filter_values(table: Table, column: Column, topic: Topic) -> set[str]:
    """The keys of the values that the planner has chosen for this filter on the column."""
    said = table.chosen(topic, column)
    return set() if said is None or said == NONE else set(filter(None, map(name_key, filter_texts(said))))


def _held_rows(table: Table, column: Column, texts: list[str]) -> dict[int, str]:
    """Every row of the orders on hold, with the reason. Half an order is never planned."""
    order, held = table.column("order"), {text for text in set(texts) if says_on_hold(text)}
    if (
        order is None
        or not held
        or table.findings.answer("finished", table.sheet.name, column.label) == "keep"
    ):
        return {}
    keys = filled_keys(table, order)
    orders = {key for key, text in zip(keys, texts, strict=True) if text in held}
    rows = [row for row, key in zip(table.rows, keys, strict=True) if key in orders]
    table.statuses |= dict.fromkeys(rows, "on_hold")
    names = list(dict.fromkeys(filter(None, (text_of(table.cell(row, order)) for row in rows))))
    table.findings.note(tr("These orders are on hold, and are not planned: {names}.", names=first_few(names)))
    return dict.fromkeys(rows, tr("The order is on hold"))


def _finished_values(table: Table, column: Column, texts: list[str]) -> set[str]:
    counts = Counter(text for text in texts if text != EMPTY)
    finished = finished_texts(table, column, list(counts), are_all_filled=EMPTY not in texts)
    if not finished:
        return set()
    values = first_few([f"'{text}'" for text in finished], 4)
    is_left_out = _are_left_out(table, column, sum(counts[text] for text in finished), values)
    return set(map(name_key, finished)) if is_left_out else set()


def _are_left_out(table: Table, column: Column, count: int, values: str = "") -> bool:
    """Asked only if nothing would be left, as in a list of past work. With no `values`, numbers show it."""
    findings = table.findings
    forms = _FINISHED_BY_VALUES if values else _FINISHED_BY_NUMBERS
    text = tr_count(*forms, count, total=format_number(len(table.rows)), values=values, column=column.label)
    answers = {"leave-out": tr("Leave them out"), "keep": tr("Plan them anyway")}
    is_history = count == len(table.rows) and not findings.is_refresh
    answers = dict(reversed(answers.items())) if is_history else answers
    question = table.question("finished", column, text, answers)
    return findings.settle(question, None if is_history else "leave-out") == "leave-out"


def _with_nothing_left(table: Table) -> dict[int, str]:
    reasons: dict[int, str] = {}
    for column, rows in finished_rows(table):
        if _are_left_out(table, column, len(rows)):
            reasons |= dict.fromkeys(rows, tr("{column} shows that nothing is left", column=column.label))
    return reasons


@kept()
def _first_rows(body: Rows, owner: int | None) -> list[int]:
    """For each row, the first row of the run that belongs to the same order or product."""
    if owner is None:
        return list(body.numbers)
    heads: list[int] = []
    for row, cell in zip(body.numbers, body.cells(owner), strict=True):
        continues = bool(heads) and cell in ("", body.sheet.rows[heads[-1]][owner])
        heads.append(heads[-1] if continues else row)
    return heads


@kept()
def _texts(body: Rows, column: int, owner: int | None, is_for_each_row: bool) -> list[str]:
    """A value that stands on each order's first row, and only there, holds for the order's other rows."""
    cells, heads = body.cells(column), _first_rows(body, owner)
    firsts = [body.sheet.rows[head][column] for head in heads]
    later = (cell for row, head, cell in zip(body.numbers, heads, cells, strict=True) if row != head)
    if not is_for_each_row and "" not in firsts and all(cell == "" for cell in later):
        cells = firsts
    return [" ".join(text_of(cell).split()) or EMPTY for cell in cells]


def _hand_down(table: Table, reasons: dict[int, str], heads: list[int]) -> None:
    """A finished first operation must not take along the order's number and due date."""
    heirs: dict[int, int] = {}
    for row, head in zip(table.rows, heads, strict=True):
        if head in reasons and row not in reasons:
            heirs.setdefault(head, row)
    columns = [
        column
        for column in table.columns
        if column.meaning in ("order", "product", "family", *ORDER_MEANINGS)
    ]
    cells = tuple(
        (row, head, column.index)
        for head, row in heirs.items()
        for column in columns
        if table.cell(row, column) == "" != table.cell(head, column)
    )
    table.sheet = table.sheet.with_repeats(cells) if cells else table.sheet
