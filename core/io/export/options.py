"""What a planner may choose about an export."""

from collections.abc import Collection, Mapping
from typing import Literal, NamedTuple

from core.language import ENGLISH, Language
from core.model import ShopSchedule, StepKey

Colours = Mapping[
    StepKey, tuple[str, str]
]  # What each bar is coloured by, such as its family, and the colour.
ListKind = Literal["machine", "person", "supplier"]
LIST_KINDS: tuple[ListKind, ...] = ("machine", "supplier", "person")


class ListChoice(NamedTuple):
    """Which work lists to make. They hold open work only."""

    kinds: Collection[ListKind] = LIST_KINDS
    period: tuple[int, int] | None = None  # Only what is worked on between these moments.
    columns: Mapping[str, bool] = {}  # Whether to show it, by its English title. The others are as usual.
    since: ShopSchedule | None = None  # Only what differs from these rows, which the floor already has.


class CsvMarks(NamedTuple):
    separator: str = ","
    decimal: str = "."


class ExportOptions(NamedTuple):
    lists: ListChoice = ListChoice()
    colours: Colours | None = None  # None: the usual.
    csv: CsvMarks = CsvMarks()
    is_stale: bool = False
    prints_narrow: bool = False  # Wide tables print only the columns that fit on one page.
    list_language: Language = ENGLISH  # The other sheets are for programs too, and are always in English.


USUAL_EXPORT = ExportOptions()
