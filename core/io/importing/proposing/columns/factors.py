"""Numbers that may divide or multiply the times, such as cavities or a crew. Each is asked about."""

from collections.abc import Sequence

from core.io.importing.options import UNUSED
from core.io.importing.proposing.columns.values import Profile
from core.io.importing.proposing.joins import borrowed, find_link, looked_up, shared_columns
from core.io.importing.recipe import names_column
from core.io.importing.steps import LookUp, Step
from core.io.importing.tables.header_words import PIECES
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.vocabulary import TIME_MEANINGS
from core.io.importing.words import single_words, words_of
from core.language import tr

_AT_ONCE, _PEOPLE, _LABOUR, _FACTORS, _CYCLES = (
    single_words("other columns", kind) for kind in ("at_once", "people", "labour", "factors", "cycles")
)
_MOST_AT_ONCE = 200


def ask_about_factors(table: Table) -> None:
    time = next((column for column in table.columns if column.meaning in TIME_MEANINGS), None)
    if (
        time is None
        or time.label in table.calculated
        or table.has("sharing", "cycle_size")
        or _is_a_guess(time)
    ):
        return
    is_per_person = not (_PEOPLE | _LABOUR).isdisjoint(words_of(time.label))
    for own in _free_numbers(table):
        column = own.column
        if _counts_pieces_at_once(own) and (time.meaning == "rate" or time.basis == "piece"):
            _ask_about_cavities(table, column, time)
        elif not _PEOPLE.isdisjoint(own.words) and (is_per_person or column.meaning is None):
            text = tr(
                "Do the people under '{column}' share the work, so that more of them are faster?",
                column=column.label,
            )
            _ask(
                table,
                column,
                text,
                {"sharing": tr("Yes: divide the time by '{column}'", column=column.label)},
                is_per_person,
            )


def ask_about_unused_factors(table: Table, steps: Sequence[Step]) -> None:
    """Point out columns with no meaning that may change the times, such as passes or a scrap rate."""
    free = (c for c in table.columns if not (c.meaning or c.is_chosen or names_column(steps, c.label)))
    for column in (column for column in free if not _FACTORS.isdisjoint(words_of(column.label))):
        if set(Profile(table, column).numbers) - {0, 1} and not column.header.unit:
            text = tr(
                "'{column}' may change how long the work takes. To use it, add a formula for the time.",
                column=column.label,
            )
            question = table.question("meaning", column, text, {UNUSED: tr("Go on without it")})
            table.findings.offer(question, UNUSED)


def with_cavities_from(table: Table, others: Sequence[Table]) -> Table:
    """The table with a column of cavities, looked up among the orders, the products or the moulds."""
    time = table.column("per_piece") or table.column("rate")
    labels = {column.label for column in table.columns}
    if time is None or time.label in table.calculated or table.has("sharing", "cycle_size"):
        return table
    for other in others:
        for own in (own for own in _free_numbers(other) if own.column.label not in labels):
            if _counts_pieces_at_once(own):
                _ask_about_cavities(other, own.column, time)
        for column in (c for c in other.columns if other.chosen("meaning", c) in ("sharing", "cycle_size")):
            if wider := _with_column(table, other, column, others):
                return wider
            message = tr(
                "'{column}' cannot divide the times, since nothing links it to '{sheet}'.",
                column=column.label,
                sheet=table.sheet.name,
            )
            table.findings.error(
                other.sheet.place(other.header_row, column.index),
                message,
                tr("Add a step that looks it up, or leave it unused."),
            )
    return table


def _with_column(table: Table, other: Table, column: Column, bridges: Sequence[Table]) -> Table | None:
    """Directly, or through a table that names both, as the orders may name a product and its mould."""
    if link := find_link(table, other):
        keys = tuple((here.label, there.label) for here, there in link.pairs[:1])
        taken = [borrowed(other, column, ())]
        taken[0].meaning = other.chosen("meaning", column)
        return looked_up(table, LookUp(other.sheet.name, keys, (column.label,)), link.evidence, other, taken)
    for bridge in (bridge for bridge in bridges if bridge is not other):
        for key, _ in shared_columns(bridge, other)[:1]:
            wider = _with_column(table, bridge, key, ())
            if found := wider and _with_column(wider, other, column, ()):
                return found
    return None


def _is_a_guess(time: Column) -> bool:
    return time.evidence is not None and time.evidence.strength == "weak" and not time.is_chosen


def _free_numbers(table: Table) -> list[Profile]:
    free = (
        c for c in table.columns if not c.is_chosen and c.meaning in (None, "operators") and not c.header.unit
    )
    return [own for own in (Profile(table, column) for column in free) if set(own.numbers) - {0, 1}]


def _counts_pieces_at_once(own: Profile) -> bool:
    """Whether the column counts pieces made at once, as "Cavities" and "Parts per shot" do."""
    is_per_cycle = len(own.words) > 1 and own.words[-1] in _CYCLES and own.words[0] in PIECES
    return (is_per_cycle or not _AT_ONCE.isdisjoint(own.words)) and max(own.numbers) <= _MOST_AT_ONCE


def _ask_about_cavities(table: Table, column: Column, time: Column) -> None:
    """A rate in pieces usually counts all of them already."""
    # Translators: As in a mould with several cavities. {other_column} holds the time.
    text = tr(
        "'{column}' may say how many pieces are made at once. Does that shorten '{other_column}'?",
        column=column.label,
        other_column=time.label,
    )
    counts_pieces = time.meaning == "rate" and not (PIECES - _CYCLES).isdisjoint(words_of(time.label))
    _ask(
        table,
        column,
        text,
        {"cycle_size": tr("Yes: one cycle makes this many pieces")},
        is_likely=not counts_pieces,
    )


def _ask(table: Table, column: Column, text: str, yes: dict[str, str], is_likely: bool) -> None:
    answers = yes | {column.meaning or UNUSED: tr("No: the time is right as it is")}
    question = table.question("meaning", column, text, answers, has_guess=is_likely)
    if is_likely:
        table.findings.ask(question)
    else:
        table.findings.offer(question, UNUSED)
