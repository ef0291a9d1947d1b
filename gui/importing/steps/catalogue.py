"""The steps that a planner can add, each with its name, an example and a first draft."""

from collections.abc import Callable
from typing import NamedTuple

from msgspec import Struct

from core.io.importing import steps
from core.io.importing.steps import Step


class ValueForEach(Struct, frozen=True):
    """Becomes a typed table, and a step that looks it up."""

    column: str
    into: str = ""
    rows: tuple[tuple[str, ...], ...] = ()


Draft = Step | ValueForEach


class Entry(NamedTuple):
    kind: type
    title: str
    example: str
    draft: Callable[[tuple[str, ...]], Draft]  # From the columns that are selected.


def _first(columns: tuple[str, ...]) -> str:
    return "".join(columns[:1])


CALCULATE = (
    Entry(
        steps.Formula, "Calculate a column",
        "Write it as in Excel. Click a column's header to put the column into the formula.",
        lambda columns: steps.Formula("Result", " * ".join(map(steps.column_reference, columns))),
    ),
    Entry(
        steps.LookUp, "Look up in another table",
        "For example, fetch each product's rate, or find the machines that can take an order's width.",
        lambda columns: steps.LookUp(""),
    ),
    Entry(
        ValueForEach, "Type a value for each product or machine",
        "For what the files do not say, such as each machine's pieces per hour.",
        lambda columns: ValueForEach(_first(columns)),
    ),
    Entry(
        steps.SetValue, "Type one value for all rows",
        "For example, the same set-up time for all orders, or a machine for the rows that name none.",
        lambda columns: steps.SetValue(_first(columns), "", only_empty=bool(columns)),
    ),
    Entry(
        steps.Replace, "Replace values",
        "For example, replace 'Any lathe' with 'Lathe 1, Lathe 2'.",
        lambda columns: steps.Replace(_first(columns), ()),
    ),
)  # fmt: skip
ROWS = (
    Entry(
        steps.Filter, "Filter the rows",
        "For example, leave out finished orders, or keep those that are due before a date.",
        lambda columns: steps.Filter(_first(columns), "is", keep=False),
    ),
    Entry(
        steps.FilterByFormula, "Filter the rows by a formula",
        "For a test that compares two columns, or that has several parts.",
        lambda columns: steps.FilterByFormula(""),
    ),
    Entry(
        steps.FillDown, "Fill empty cells from above",
        "For a value that stands only in the first row of an order.", steps.FillDown,
    ),
    Entry(
        steps.RemoveRepeats, "Remove repeated rows",
        "For example, if an operation is listed again for each of its materials.", steps.RemoveRepeats,
    ),
    Entry(
        steps.Group, "Add rows up",
        "For example, make one row for each product, with the sum of its quantities.", steps.Group,
    ),
    Entry(
        steps.Sort, "Sort the rows",
        "Operations with no number are done in the order of the rows.", steps.Sort,
    ),
    Entry(
        steps.NumberRows, "Number the rows",
        "Gives a number to orders or operations that have none.",
        lambda columns: steps.NumberRows("Number", columns),
    ),
)  # fmt: skip
SHAPE = (
    Entry(
        steps.Unpivot, "Turn columns into rows",
        "For a column for each month or each machine. Every filled cell becomes a row.",
        lambda columns: steps.Unpivot(columns, "Header", "Value", drop="zero"),
    ),
    Entry(
        steps.StackColumns, "Turn groups of columns into rows",
        "For a route across one row, as in Machine 1, Time 1, Machine 2, Time 2.",
        lambda columns: steps.StackColumns((columns,), (), "Step"),
    ),
    Entry(
        steps.Split, "Split a cell",
        "For example, make a row for each of 'Saw, Drill', or two columns of '250x400'.",
        lambda columns: steps.Split(_first(columns)),
    ),
    Entry(
        steps.TitlesToColumn, "Put the titles of blocks into a column",
        "For blocks of rows, each under a title that stands alone in its row, such as a machine's name.",
        lambda columns: steps.TitlesToColumn(""),
    ),
    Entry(
        steps.Stack, "Add the rows of other tables",
        "Columns with the same header are joined. For example, if each week has its own sheet.",
        lambda columns: steps.Stack(()),
    ),
    Entry(
        steps.Transpose, "Swap rows and columns",
        "For a sheet that has a column for each order.", lambda columns: steps.Transpose(),
    ),
)  # fmt: skip
COLUMNS = (
    Entry(steps.KeepColumns, "Keep only some columns", "The others are not imported.", steps.KeepColumns),
    Entry(steps.RemoveColumns, "Remove columns", "They are not imported.", steps.RemoveColumns),
    Entry(
        steps.Formula, "Join columns",
        "For example, if it takes an order's number and its line to tell the orders apart.",
        lambda columns: steps.Formula("Joined", ' & "-" & '.join(map(steps.column_reference, columns))),
    ),
    Entry(
        steps.Rename, "Rename a column",
        "A usual header, such as 'Setup (min)', also says what the column holds.",
        lambda columns: steps.Rename(_first(columns), ""),
    ),
)  # fmt: skip
# These begin a new table. Their drafts get the name of the table and of the sheet that are in view.
STARTS = (
    Entry(
        steps.Typed, "Type a table",
        "For a small table that is in no file, such as shifts or changeover times.",
        lambda names: steps.Typed(()),
    ),
    Entry(
        steps.FromSheet, "Read a part of a sheet", "Say where on the sheet the table is.",
        lambda names: steps.FromSheet(names[1]),
    ),
    Entry(
        steps.FromSheets, "Join all sheets that look alike",
        "For example, if each product has its own sheet.",
        lambda names: steps.FromSheets(names[1]),
    ),
    Entry(
        steps.FromCards, "Read route cards",
        "For lists of operations, each under a head such as 'Order: 4711'.",
        lambda names: steps.FromCards(names[1]),
    ),
    Entry(
        steps.FromTable, "Copy a table", "For example, to make the list of machines from the routings.",
        lambda names: steps.FromTable(names[0]),
    ),
)  # fmt: skip
GROUPS = (CALCULATE, ROWS, SHAPE, COLUMNS)


def entry_of(draft: Draft) -> Entry:
    entries = (entry for group in (*GROUPS, STARTS) for entry in group)
    return next(
        (entry for entry in entries if entry.kind is type(draft)),
        Entry(type(draft), "Step", "", lambda _: draft),
    )
