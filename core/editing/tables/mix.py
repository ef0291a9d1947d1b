"""The tables of a product-mix problem."""

from collections.abc import Iterable
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from core.editing.kinds import Name, Number, Percentage
from core.editing.table import Column, Entry, Row
from core.editing.tables.lists import name_column
from core.editing.tables.names import ids_of
from core.editing.tables.settings import NAME
from core.editing.tables.shapes import Form, NamedTable, OwnedTable
from core.editing.time_kinds import Hours
from core.model import Line, LineOption, MixProduct
from core.model.issues import Path


def _no_limit(*_: object) -> str:
    return "No limit"


class MixProducts(NamedTable):
    key, title, noun = "products", "Products", "product"
    note = "What can be made. The plan chooses how many of each, between its least and most."
    kept_elsewhere = ("options",)

    def blank(self, problem: Any) -> Row:
        return MixProduct("", 0)

    def columns(self, problem: Any) -> list[Column]:
        units = Number("units", whole=True)
        return [
            name_column("Product"),
            Column("min_quantity", "At least", units, "What is already promised.", 0, shows_default=True),
            Column("max_quantity", "At most", units, "What can be sold.", hint=_no_limit),
            Column("price", "Price", Number("per unit"), default=0, shows_default=True),
            Column("material", "Material", Number("per unit"), "Counts against the material budget.", 0),
            Column("due", "Due", Hours(), "Hours from the start. Units finished after this are late."),
            Column("late_penalty", "Late penalty", Percentage("% a day"), "The part of the price lost.", 0),
            Column(
                "max_delay_days", "Longest delay", Number("days"),
                "A unit that is later than this loses its price once more.", hint=_no_limit,
            ),
        ]  # fmt: skip


class Lines(NamedTable):
    key, title, noun = "lines", "Lines", "line"
    note = "Each line makes one unit after another."

    def blank(self, problem: Any) -> Row:
        return Line("")

    def columns(self, problem: Any) -> list[Column]:
        return [
            name_column("Line"),
            Column("changeover", "Changeover", Hours(), "Between different products.", 0, shows_default=True),
            Column("overhead_rate", "Overhead", Number("per h"), "Changeovers count.", 0, shows_default=True),
        ]


class LineTimeRow(Struct, frozen=True):
    owner: str = ""
    line: str = ""
    duration: float = 0
    cost: float = 0
    path: Path = ()


class LineTimes(OwnedTable):
    key, title, owners = "line_times", "Times and costs", "products"
    note = "A row for each line that can make a product."

    def blank(self, problem: Any) -> Row:
        return LineTimeRow()

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, row.line)

    def columns(self, problem: Any) -> list[Column]:
        return [
            Column("owner", "Product", Name(ids_of("products"), "products", must_exist=True), required=True),
            Column("line", "Line", Name(ids_of("lines"), "lines"), required=True),
            Column("duration", "Time per unit", Hours(), default=0, synonyms=("time",)),
            Column("cost", "Cost", Number("per unit"), default=0, shows_default=True),
        ]

    def rows_of(self, owner: Any, path: Path) -> Iterable[Row]:
        for index, option in enumerate(owner.options):
            yield LineTimeRow(owner.id, option.line, option.duration, option.cost, (*path, "options", index))

    def with_rows(self, owner: Any, entries: list[Entry]) -> Any:
        return replace(owner, options=tuple(LineOption(r.line, r.duration, r.cost) for r, *_ in entries))


class Budgets(Form):
    key, title = "budgets", "Budgets and goal"

    def columns(self, problem: Any) -> list[Column]:
        return [
            Column("budget:labour", "Labour budget", Hours(), "Line hours, changeovers too.", hint=_no_limit),
            Column("budget:material", "Material budget", Number(), "For all units together.", hint=_no_limit),
            Column("budget:capital", "Capital budget", Number(), "Unit costs and overhead.", hint=_no_limit),
            Column(
                "min_variety", "Make at least", Number("products", whole=True), "Different products.", 0,
                shows_default=True,
            ),
            Column(
                "profit_weight", "Weight on profit", Percentage("%"), "The rest goes to satisfaction.", 1,
                shows_default=True,
            ),
            Column(
                "on_time_points", "Satisfaction on time", Number("points"), "For each unit.", 10,
                shows_default=True,
            ),
            Column(
                "points_lost_per_day", "Satisfaction lost", Number("points"),
                "For each day a unit is late.", 1,
                shows_default=True,
            ),
        ]  # fmt: skip


class MixSettings(Form):
    key, title = "settings", "Settings"

    def columns(self, problem: Any) -> list[Column]:
        return [NAME]
