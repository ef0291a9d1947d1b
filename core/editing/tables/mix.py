"""The tables of a product-mix problem."""

from core.cells import mix_columns as catalogue
from core.cells.shop_columns import PLAN_NAME
from core.editing.sheet_column import Row, SheetColumn, bound
from core.editing.tables.shapes import Form, NamedTable, OwnedTable, nested
from core.language import marked
from core.model import Line, LineOption, MixProblem, MixProduct


class MixProducts(NamedTable[MixProblem]):
    key, listed, new = "products", catalogue.MIX_PRODUCTS, MixProduct("", 0)
    title, add_prompt = marked("Products"), marked("Add a product…")
    note = marked("The products that can be made. The plan chooses the quantity of each, within your limits.")


class Lines(NamedTable[MixProblem]):
    key, listed, new = "lines", catalogue.LINES, Line("")
    title, add_prompt = marked("Lines"), marked("Add a line…")
    note = marked("Each line makes one unit after another.")


class LineTimes(OwnedTable[MixProblem]):
    key, owners, field = "line_times", "products", "options"
    title = marked("Times and costs")
    listed, new, naming = catalogue.LINE_TIMES, LineOption("", 0), ("owner", "line")
    note = marked("Enter a row for each line that can make a product.")

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, row.item.line)


class Budgets(Form[MixProblem]):
    key = "budgets"
    title = marked("Budgets and goal")

    def columns(self, problem: MixProblem) -> list[SheetColumn]:
        return [*nested("budget", catalogue.BUDGET), *map(bound, catalogue.MIX_GOAL)]


class MixSettings(Form[MixProblem]):
    key = "settings"
    title = marked("Settings")

    def columns(self, problem: MixProblem) -> list[SheetColumn]:
        return [bound(PLAN_NAME)]
