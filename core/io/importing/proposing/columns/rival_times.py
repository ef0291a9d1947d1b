"""A list with several columns of times, of which the best-named one may be the wrong one."""

from core.cells.values.durations import is_duration
from core.io.importing.tables.table import Column, Table
from core.io.importing.words import single_words, words_of
from core.language import tr

_ACTUAL = single_words("other columns", "actual")
_FEW_ORDERS = 3


def ask_about_rival_times(table: Table) -> None:
    time = table.column("duration")
    if time is None or time.is_chosen or time.label not in table.as_written.labels:
        return
    rivals = [
        column
        for column in table.free_columns
        if column.header.unit not in (None, "d")
        and _ACTUAL.isdisjoint(words_of(column.label))
        and any(map(is_duration, table.distinct(column)))
        and table.cells(column) != table.cells(time)
    ]
    findings, doubt = table.findings, ""
    text = tr("Several columns hold times. Which says how long the work keeps its machine busy?")
    if _is_for_whole_orders(table, time):
        doubt = tr(
            "'{column}' is the same for all operations of an order, so it may be the order's total.",
            column=time.label,
        )
        text = " ".join([doubt, tr("Which column holds each operation's own time?")])
    question = table.role_question("duration", text, (time, *rivals))
    if doubt and not all(_is_for_whole_orders(table, column) for column in rivals):
        findings.ask(question)
    elif doubt or (rivals and not table.has("per_piece", "rate")):
        findings.offer(question, time.label, doubt)
    if question in findings.questions:  # It settles those about each of its columns too.
        settled = {("meaning", question.sheet, label) for label in question.answers}
        findings.questions = [asked for asked in findings.questions if asked.subject not in settled]


def _is_for_whole_orders(table: Table, time: Column) -> bool:
    order, step = table.column("order"), table.column("step")
    if order is None or step is None:
        return False
    routings = zip(table.grouped([order], step), table.grouped([order], time), strict=True)
    times = [set(own) for steps, own in routings if len(set(steps)) > 1]
    is_alike = sum(len(own) == 1 for own in times) >= 0.9 * len(times)
    return len(times) >= _FEW_ORDERS and is_alike and len(table.distinct(time)) > 1
