"""Limits such as "Min width" and "Max width" for the machines, beside a "Width" for the work."""

from collections.abc import Sequence

from core.io.importing.proposing.columns.values import Profile
from core.io.importing.questions import Question
from core.io.importing.recipe import names_column
from core.io.importing.steps import Range, Step
from core.io.importing.tables.table import Table
from core.io.importing.words import single_words, words_of
from core.language import tr

_LEAST, _MOST = single_words("other columns", "least"), single_words("other columns", "most")


def size_limits(table: Table, machines: Table) -> tuple[Range, ...]:
    ranges = []
    for column in (column for column in table.columns if column.meaning in (None, "attribute")):
        words = words_of(column.header.name or column.label)
        least, most = (_limit(machines, words, signs) for signs in (_LEAST, _MOST))
        if (least or most) and (_LEAST | _MOST).isdisjoint(words) and Profile(table, column).numbers:
            ranges.append(Range(column.label, least, most))
    return tuple(ranges)


def ask_about_unused_limits(work: Sequence[Table], machines: Table, used: Sequence[Step]) -> None:
    """Ask about the machines' size limits, where work has a choice of machines and no step keeps to them."""
    for limits in (limits for table in work for limits in size_limits(table, machines)):
        if not names_column(used, limits.least or limits.most):
            text = tr(
                "The machines have limits for '{column}', which the plan does not keep to. "
                "To use them, add a step that looks up the machines by this range.",
                column=limits.column,
            )
            answers = {"ignore": tr("Go on without the limits")}
            machines.findings.settle(Question("limits", machines.sheet.place(), text, answers))


def _limit(machines: Table, measure: Sequence[str], signs: frozenset[str]) -> str:
    """The header with one of the signs and a word of the measure, which may be cut short as "Dia" is."""
    for column in machines.columns:
        words = words_of(column.header.name)
        named = [word for word in words if word not in signs and len(word) > 1]
        is_about_it = any(
            own == word or (len(word) > 2 and own.startswith(word)) for word in named for own in measure
        )
        if is_about_it and not signs.isdisjoint(words):
            return column.label
    return ""
