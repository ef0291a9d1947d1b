"""Lists of operations whose order or product is in a title, or is the sheet's name."""

from collections.abc import Sequence

from msgspec.structs import replace

from core.cells.values.words import name_key
from core.io.importing.sources.sheet import is_plain_name
from core.io.importing.steps import FromCards
from core.io.importing.steps.cards import Title, facts_in, titles_of_card
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.table import Table
from core.io.importing.tables.vocabulary import ORDER_MEANINGS, TIME_MEANINGS, WORK

_IN_A_HEAD = ("order", "product", "family", *ORDER_MEANINGS)


def is_card(table: Table) -> bool:
    return table.has("machine") and table.has(*TIME_MEANINGS) and not table.has("order", "product")


def cards_like(card: Table, others: Sequence[Table], is_one_of_several: bool) -> FromCards | None:
    """The step that reads all route cards like this one. None unless it says whose route it is.

    `others` may show whether a bare name is a product or an order.
    """
    labels: dict[str, str] = {}
    listed = {column.meaning for column in card.columns if card.distinct(column)}
    for label, _ in (fact for row in card.sheet.rows[: card.header_row] for fact in facts_in(row)):
        if (meaning := read_header(label, WORK).meaning) in _IN_A_HEAD and meaning not in listed:
            labels.setdefault(meaning, label)
    start = FromCards(card.sheet.name, card.header_row + 1, tuple(labels.values()))
    if labels.keys() & {"order", "product"}:
        return start
    named = _named_by_title(card, others, is_one_of_several)
    return named and replace(start, title_into=named[0].capitalize(), title=named[1])


def _named_by_title(
    card: Table, others: Sequence[Table], is_one_of_several: bool
) -> tuple[str, Title] | None:
    """What its name is the name of, and where it stands."""
    titles = titles_of_card(card.sheet, range(card.header_row))
    if is_one_of_several or card.has("step"):
        for meaning in ("product", "order"):
            known = {
                key
                for table in others
                for c in table.columns
                if c.meaning == meaning
                for key in table.keys(c)
            }
            if place := next((place for place, name in titles.items() if name_key(name) in known), None):
                return meaning, place
    steps = card.keys(step) if (step := card.column("step")) else ()
    has_name = titles["code"] or (is_one_of_several and not is_plain_name(card.sheet.name))
    if not has_name or not (is_one_of_several or (steps and 2 * len(steps) >= len(card.rows))):
        return None
    if any(table.has("order") and table.has("product") for table in others):
        return "product", "sheet"
    return "order", "code" if titles["code"] else "sheet"
