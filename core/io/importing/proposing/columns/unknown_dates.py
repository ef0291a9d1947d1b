"""Columns that may hold the due date, in a list that has no known one."""

from core.cells.values.words import word_key
from core.io.importing.options import UNUSED
from core.io.importing.proposing.columns.guessing import ask_for_column, likely_columns
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.table import Table
from core.io.importing.tables.vocabulary import BEST_KNOWN
from core.io.importing.words import phrase_keys
from core.language import tr

_WANTED = phrase_keys("values", "wanted")


def ask_for_order_values(table: Table, is_foreign: bool) -> None:
    """An unknown column of dates may be the due date, if its header hints at that or none is known."""
    _ask_about_days_to_deliver(table)
    if table.has("due", "deadline", "due_time") or not (likely := likely_columns(table, "due")):
        return
    wanted = [own.column for own in likely if word_key(own.column.label) in _WANTED]
    if len(wanted) == 1 and not table.findings.chosen("no_column", table.sheet.name, "due"):
        wanted[0].meaning = "due"
    elif likely[0].hint("due") >= 1 or ((is_foreign or _is_less_known(table)) and likely[0].hint("due") >= 0):
        ask_for_column(table, "due", tr("There is none"))
    elif table.findings.has_planner:
        ask_for_column(table, "due", tr("There is none"), is_doubtful=True)


def _ask_about_days_to_deliver(table: Table) -> None:
    """Beside a date, such as the day of the order, they may count from that and not from the plan's start."""
    column = table.column("due_time")
    if (
        column
        and column.header.unit == "d"
        and not column.is_chosen
        and not table.has("due")
        and (dated := likely_columns(table, "due"))
    ):
        text = tr(
            "'{column}' may count from '{other_column}', or from the plan's start.",
            column=column.label,
            other_column=dated[0].column.label,
        )
        answers = {
            UNUSED: tr("Not from the start: it is not the due date"),
            "due": tr("From the start: it is the due date"),
        }
        table.findings.ask(table.question("meaning", column, text, answers))


def _is_less_known(table: Table) -> bool:
    """Whether its language has few listed words, so that an unknown header may well be a usual one."""
    known = [column for column in table.columns if column.header.meaning]
    others = [column for column in known if not read_header(column.label, BEST_KNOWN).meaning]
    return 2 * len(others) >= max(len(known), 1)
