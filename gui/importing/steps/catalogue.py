"""The steps that a planner can add, each with its name, an example and a first draft."""

from collections.abc import Callable
from typing import NamedTuple

from msgspec import Struct

from core.io.importing import steps
from core.io.importing.steps import Step
from core.language import marked, marked_as, tr, tr_as


class ValueForEach(Struct, frozen=True):
    """Becomes a typed table, and a step that looks it up."""

    column: str
    into: str = ""
    rows: tuple[tuple[str, ...], ...] = ()


Draft = Step | ValueForEach


class Entry(NamedTuple):
    kind: type
    title: str  # This and the example are marked texts.
    example: str
    draft: Callable[[tuple[str, ...]], Draft]  # From the columns that are selected.


def _first(columns: tuple[str, ...]) -> str:
    return "".join(columns[:1])


CALCULATE = (
    Entry(
        steps.Formula,
        marked("Calculate a column"),
        marked("Write it as in Excel. Click a column's header to put the column into the formula."),
        lambda columns: steps.Formula(tr("Result"), " * ".join(map(steps.column_reference, columns))),
    ),
    Entry(
        steps.LookUp,
        marked("Look up in another table"),
        marked(
            "For example, fetch each product's rate, or find the machines that can take an order's width."
        ),
        lambda columns: steps.LookUp(""),
    ),
    Entry(
        ValueForEach,
        marked("Type a value for each product or machine"),
        marked("Use this for data that is not in the files, such as each machine's pieces per hour."),
        lambda columns: ValueForEach(_first(columns)),
    ),
    Entry(
        steps.SetValue,
        marked("Type one value for all rows"),
        marked(
            "For example, give all orders the same set-up time, or give a machine to rows that have none."
        ),
        lambda columns: steps.SetValue(_first(columns), "", only_empty=bool(columns)),
    ),
    Entry(
        steps.Replace,
        marked("Replace values"),
        marked("For example, replace 'Any lathe' with 'Lathe 1, Lathe 2'."),
        lambda columns: steps.Replace(_first(columns), ()),
    ),
)
ROWS = (
    Entry(
        steps.Filter,
        marked("Filter the rows"),
        marked("For example, leave out finished orders, or keep those that are due before a date."),
        lambda columns: steps.Filter(_first(columns), "is", keep=False),
    ),
    Entry(
        steps.FilterByFormula,
        marked("Filter the rows by a formula"),
        marked("Use this for a condition that compares two columns, or that has several parts."),
        lambda columns: steps.FilterByFormula(""),
    ),
    Entry(
        steps.FillDown,
        marked("Fill empty cells from above"),
        marked("Use this if a value is written only in the first row of each order."),
        steps.FillDown,
    ),
    Entry(
        steps.RemoveRepeats,
        marked("Remove repeated rows"),
        marked("Use this if, for example, an operation is listed again for each of its materials."),
        steps.RemoveRepeats,
    ),
    Entry(
        steps.Group,
        marked("Add rows up"),
        marked("For example, make one row for each product, with the sum of its quantities."),
        steps.Group,
    ),
    Entry(
        steps.Sort,
        marked("Sort the rows"),
        marked("Operations with no number are done in the order of the rows."),
        steps.Sort,
    ),
    Entry(
        steps.NumberRows,
        marked("Number the rows"),
        marked("This gives a number to orders or operations that have none."),
        lambda columns: steps.NumberRows(tr_as("name of a column that numbers the rows", "Number"), columns),
    ),
)
SHAPE = (
    Entry(
        steps.Unpivot,
        marked("Turn columns into rows"),
        marked("Use this if each month or machine has its own column. Every filled cell becomes a row."),
        lambda columns: steps.Unpivot(columns, tr("Header"), tr("Value"), drop="zero"),
    ),
    Entry(
        steps.StackColumns,
        marked("Turn groups of columns into rows"),
        marked("Use this if a whole routing is in one row, as in Machine 1, Time 1, Machine 2, Time 2."),
        lambda columns: steps.StackColumns((columns,), (), "Step"),  # The reader knows this header.
    ),
    Entry(
        steps.Split,
        marked("Split a cell"),
        marked("For example, make a row for each of 'Saw, Drill', or two columns of '250x400'."),
        lambda columns: steps.Split(_first(columns)),
    ),
    Entry(
        steps.TitlesToColumn,
        marked("Put the titles of blocks into a column"),
        marked("Use this if each block of rows has a title above it, such as a machine's name."),
        lambda columns: steps.TitlesToColumn(""),
    ),
    Entry(
        steps.Stack,
        marked("Add the rows of other tables"),
        marked(
            "Use this if, for example, each week has its own sheet. Columns with the same header are joined."
        ),
        lambda columns: steps.Stack(()),
    ),
    Entry(
        steps.Transpose,
        marked("Swap rows and columns"),
        marked("Use this if each order has its own column."),
        lambda columns: steps.Transpose(),
    ),
)
COLUMNS = (
    Entry(
        steps.KeepColumns,
        marked("Keep only some columns"),
        marked("The other columns are not imported."),
        steps.KeepColumns,
    ),
    Entry(
        steps.RemoveColumns,
        marked("Remove columns"),
        marked("These columns are not imported."),
        steps.RemoveColumns,
    ),
    Entry(
        steps.Formula,
        marked("Join columns"),
        marked(
            "For example, join the order number and the item number, so that each order has its own name."
        ),
        lambda columns: steps.Formula(
            tr_as("name of a column made of several", "Joined"),
            ' & "-" & '.join(map(steps.column_reference, columns)),
        ),
    ),
    Entry(
        steps.Rename,
        marked("Rename a column"),
        marked("A usual header, such as 'Setup (min)', also tells Linewright what the column holds."),
        lambda columns: steps.Rename(_first(columns), ""),
    ),
)
# These begin a new table. Their drafts get the name of the table and of the sheet that are in view.
STARTS = (
    Entry(
        steps.Typed,
        marked("Type a table"),
        marked("Use this for a small table that is not in the files, such as shifts or changeover times."),
        lambda names: steps.Typed(()),
    ),
    Entry(
        steps.FromSheet,
        marked("Read a part of a sheet"),
        marked("Say where on the sheet the table is."),
        lambda names: steps.FromSheet(names[1]),
    ),
    Entry(
        steps.FromSheets,
        marked("Join all sheets that look alike"),
        marked("Use this if, for example, each product has its own sheet."),
        lambda names: steps.FromSheets(names[1], into=tr("Sheet")),
    ),
    Entry(
        steps.FromCards,
        marked("Read route cards"),
        marked("Use this if each list of operations has a heading such as 'Order: 4711'."),
        lambda names: steps.FromCards(names[1]),
    ),
    Entry(
        steps.FromTable,
        marked("Copy a table"),
        marked("For example, copy the routings to make a list of machines from them."),
        lambda names: steps.FromTable(names[0]),
    ),
)
GROUPS = (CALCULATE, ROWS, SHAPE, COLUMNS)


def entry_of(draft: Draft) -> Entry:
    entries = (entry for group in (*GROUPS, STARTS) for entry in group)
    return next(
        (entry for entry in entries if entry.kind is type(draft)),
        Entry(type(draft), marked_as("of an import, it changes a table", "Step"), "", lambda _: draft),
    )
