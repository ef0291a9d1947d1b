"""A form for each kind of step. Each function adds its fields, and returns a way to read the step back."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from msgspec.structs import replace

from core.cells.values.ids import is_nothing, text_of
from core.io.importing import steps
from core.io.importing.sources.sheet import letters
from core.io.importing.steps import Frame, Step
from core.language import format_number, marked, marked_as, tr, tr_as
from gui.importing.steps.catalogue import Draft, ValueForEach
from gui.importing.steps.fields import Form
from gui.importing.steps.likely_link import likely_link
from gui.importing.widgets import translated

Read = Callable[[], Draft]

_MOST_VALUES = 1_000
_KEEPING = {"keep": marked("Keep only the rows that match"), "leave": marked("Leave out the rows that match")}
_TESTS = {
    "is": marked("The cell is one of these values"),
    "contains": marked("The cell contains the value"),
    "starts": marked("The cell starts with the value"),
    "ends": marked("The cell ends with the value"),
    "empty": marked("The cell is empty"),
    ">": marked("The cell is more or later than the value"),
    ">=": marked("The cell is at least the value"),
    "<": marked("The cell is less or earlier than the value"),
    "<=": marked("The cell is at most the value"),
}
_TOTALS = {
    "": marked("(no total)"),
    "sum": marked_as("total of a column", "Sum"),
    "min": marked_as("total of a column", "Smallest"),
    "max": marked_as("total of a column", "Largest"),
    "count": marked_as("total of a column", "Count"),
    "list": marked_as("total of a column", "List"),
}
_MATCHES = {
    "one": marked("Show an error if they differ"),
    "all": marked("Make a row for each of them"),
    "first": marked("Take the first of them"),
}
_DROPS = {
    "empty": marked("Empty cells"),
    "zero": marked("Empty cells and 0"),
    "unticked": marked("Empty cells, 0 and 'no'"),
}
_NO_COLUMN = {"": marked("(no column)")}


def value_counts(frame: Frame | None, header: str) -> Counter[str]:
    cells = frame.column(header) if frame is not None and frame.has(header) else []
    return Counter("" if is_nothing(cell) else text_of(cell) for cell in cells)


def _from_sheet(form: Form, step: steps.FromSheet) -> Read:
    sheet = form.need(form.one_of(tr("Sheet"), list(form.tables.sheets), step.sheet, reshapes=True))
    width = form.tables.sheets[step.sheet].width if step.sheet in form.tables.sheets else 0
    columns = {str(at + 1): letters(at) for at in range(width)}
    row = form.number(tr("Header row"), step.header_row, tr("There are no headers"))
    height = form.number(tr("Number of header rows, ending with that row"), step.header_rows)
    last = form.number(tr("The last row"), step.last_row, tr("The end of the sheet"))
    span = form.side_by_side(
        tr("The first and the last column"),
        (tr("First column"), columns, str(step.first_column)),
        (tr("Last column"), {"0": tr("The end of the sheet")} | columns, str(step.last_column)),
    )

    def read() -> Step:
        new = steps.FromSheet(sheet(), row(), height(), (), last(), int(span()[0]), int(span()[1]))
        has_same_headers = replace(new, last_row=step.last_row, headers=step.headers) == step
        return replace(new, headers=step.headers) if has_same_headers else new

    return read


def _from_sheets(form: Form, step: steps.FromSheets) -> Read:
    sheet = form.need(
        form.one_of(
            tr("Read all sheets that have the same headers as this sheet"),
            list(form.tables.sheets),
            step.sheet,
        )
    )
    row = form.number(tr("Header row"), step.header_row)
    into = form.need(form.text(tr("Name of the column for each sheet's title"), step.into))
    cell = form.text(
        tr("Cell that holds the title"), step.title_cell, tr("Such as B1. If empty, the sheet's name is used")
    )
    return lambda: steps.FromSheets(sheet(), row(), into(), cell())


def _from_cards(form: Form, step: steps.FromCards) -> Read:
    sheet = form.need(
        form.one_of(
            tr("Read all cards that are like the card on this sheet"), list(form.tables.sheets), step.sheet
        )
    )
    row = form.number(tr("Header row of the card's operations"), step.header_row)
    fields = form.names(
        tr("Labels above the operations that become columns"), step.fields, tr("Such as Order, Qty")
    )
    into = form.text(
        tr("Name of a column for each card's title"), step.title_into, tr("Leave empty for no such column")
    )
    return lambda: steps.FromCards(sheet(), row(), fields(), into(), step.title)


def _from_table(form: Form, step: steps.FromTable) -> Read:
    table = form.need(form.one_of(tr("Table"), form.other_tables, step.table))
    return lambda: steps.FromTable(table())


def _typed(form: Form, step: steps.Typed) -> Read:
    width = max(len(step.headers) + 2, 4)
    # Translators: Name headers that your language's file in core/io/importing/words has, or the English.
    label = tr(
        "Type the headers in the first row, and the values below, or paste cells. Shifts have the headers "
        "Days, From and To. Changeovers have From, To and Minutes."
    )
    rows = form.need(form.grid(label, [*map(letters, range(width))], [step.headers, *step.rows]))

    def read() -> Step:
        used = [column for column in zip(*rows(), strict=True) if any(column)]
        headers, *body = list(zip(*used, strict=True)) or [()]
        return steps.Typed(headers, tuple(body))

    return read


def _filter(form: Form, step: steps.Filter) -> Read:
    keep = form.one_of(tr("What to do"), translated(_KEEPING), "keep" if step.keep else "leave")
    column = form.column(tr("Column to test"), step.column, reshapes=True)
    test = form.one_of(
        tr_as("what a cell is tested for", "Test"), translated(_TESTS), step.test, reshapes=True
    )
    ticked: Callable[[], tuple[str, ...]] = tuple
    typed: Callable[[], str] = str
    if step.test == "is":
        counts = sorted(value_counts(form.frame, step.column).most_common(_MOST_VALUES))
        words = {value: f"{value or tr('(empty)')}  ({format_number(count)})" for value, count in counts}
        ticked = form.need(form.ticks(tr("Values"), words, step.values))
    elif step.test != "empty":
        typed = form.need(
            form.text(tr("Value"), "".join(step.values[:1]), tr("Such as 100, steel or 2027-03-01"))
        )

    def read() -> Step:
        is_same_question = (column(), test() == "is") == (step.column, step.test == "is")
        values = (typed(),) if typed() else ticked()
        return steps.Filter(column(), test(), values if is_same_question else (), keep() == "keep")

    return read


def _filter_by_formula(form: Form, step: steps.FilterByFormula) -> Read:
    keep = form.one_of(tr("What to do"), translated(_KEEPING), "keep" if step.keep else "leave")
    formula = form.formula(tr("Condition"), step.formula, tr("Such as [Made] < [Qty]"))
    return lambda: steps.FilterByFormula(formula(), keep() == "keep")


def _of_columns(label: str, is_needed: bool = True) -> Callable[[Form, Any], Read]:
    def fill(form: Form, step: Any) -> Read:
        columns = form.ticks(tr(label), form.headers, step.columns)
        if is_needed:
            form.need(columns)
        return lambda: replace(step, columns=columns())

    return fill


def _sort(form: Form, step: steps.Sort) -> Read:
    column = form.column(tr("Sort by"), "".join(step.columns[:1]))
    descending = form.flag(tr("Largest first"), step.descending)
    return lambda: steps.Sort((column(), *step.columns[1:]), descending())


def _number_rows(form: Form, step: steps.NumberRows) -> Read:
    into = form.need(form.text(tr("Name of the new column"), step.into))
    within = form.ticks(tr("Start again from 1 for each value of these columns"), form.headers, step.within)
    return lambda: steps.NumberRows(into(), within())


def _group(form: Form, step: steps.Group) -> Read:
    by = form.need(form.ticks(tr("Make one row for each value of these columns"), form.headers, step.by))
    lines = [
        form.side_by_side(
            "" if at else tr("Totals"),
            (tr("Total {number}", number=at + 1), translated(_TOTALS), total),
            (tr("Column of total {number}", number=at + 1), form.headers, header),
        )
        for at, (header, total) in enumerate([*step.totals, ("", "" if step.totals else "sum")])
    ]
    return lambda: steps.Group(by(), tuple((line()[1], line()[0]) for line in lines if all(line())))


def _rename(form: Form, step: steps.Rename) -> Read:
    column, into = form.column(tr("Column"), step.column), form.need(form.text(tr("New name"), step.into))
    return lambda: steps.Rename(column(), into())


def _set_value(form: Form, step: steps.SetValue) -> Read:
    only_empty = form.flag(tr("Only fill the empty cells of a column"), step.only_empty, reshapes=True)
    if step.only_empty:
        column = form.column(tr("Column"), step.column if step.column in form.headers else "")
    else:
        column = form.need(form.text(tr("Name of the column"), step.column, tr("Such as Machine")))
    value = form.need(form.text(tr("Value"), step.value, tr("Such as Line 1, or 30 min")))
    return lambda: steps.SetValue(column(), value(), only_empty())


def _replace(form: Form, step: steps.Replace) -> Read:
    column = form.column(tr("Column"), step.column, reshapes=True)
    values = dict.fromkeys(sorted(value_counts(form.frame, step.column))[:_MOST_VALUES], "") | dict(
        step.pairs
    )
    rows = form.grid(
        tr("Type a new value beside each value that you want to replace"),
        (tr("Old value"), tr("New value")),
        list(values.items()),
        1,
    )
    cleared = {old for old, new in step.pairs if not new}
    pairs = form.need(lambda: tuple((old, new) for old, new in rows() if new or old in cleared))
    return lambda: steps.Replace(column(), pairs() if column() == step.column else ())


def _value_for_each(form: Form, draft: ValueForEach) -> Read:
    column = form.column(tr("One value for each entry of this column"), draft.column, reshapes=True)
    into = form.need(form.text(tr("Name of the new column"), draft.into, tr("Such as Pieces per hour")))
    typed = {row[0]: row[1] for row in draft.rows}
    names = [name for name in value_counts(form.frame, draft.column) if name][:_MOST_VALUES]
    rows = form.grid(
        tr("Values"), (draft.column, tr("Value")), [(name, typed.get(name, "")) for name in names], 1
    )
    return lambda: ValueForEach(column(), into(), tuple(rows()) if column() == draft.column else ())


def _formula(form: Form, step: steps.Formula) -> Read:
    formula = form.formula(tr("Formula"), step.formula, tr("Such as [Qty] / ([Rate] * [Crew])"))
    into = form.need(form.text(tr("Name of the new column"), step.into))
    return lambda: steps.Formula(into(), formula())


def _first_draft(form: Form, tables: list[str]) -> steps.LookUp:
    """Of the tables, the one that shares most with this one, by the columns that they seem to share."""
    links = {name: likely_link(form.frame, form.frame_of(name)) for name in tables}
    best = max(links, key=lambda name: links[name].score)
    return steps.LookUp(best, links[best].keys) if links[best].keys or len(tables) == 1 else steps.LookUp("")


def _look_up(form: Form, step: steps.LookUp) -> Read:
    if not step.table and form.other_tables:
        step = _first_draft(form, form.other_tables)
    table = form.need(form.one_of(tr("Look in the table"), form.other_tables, step.table, reshapes=True))
    other = form.frame_of(step.table)
    theirs = () if other is None else other.headers
    here, there = (
        translated(_NO_COLUMN) | {header: header for header in own} for own in (form.headers, theirs)
    )
    keys = [
        form.side_by_side(
            ""
            if at
            else tr("Rows match if a column of this table (left) equals a column of the other table (right)"),
            (tr("Column of this table {number}", number=at + 1), here, own),
            (tr("Column of the other table {number}", number=at + 1), there, others),
        )
        for at, (own, others) in enumerate([*step.keys, ("", "")])
    ]
    ranges = [
        form.side_by_side(
            ""
            if at
            else tr(
                "Optional: a column of this table (left) must also lie between two columns of the other table"
            ),
            (tr("Value {number}", number=at + 1), here, limits.column),
            (tr("Lower limit {number}", number=at + 1), there, limits.least),
            (tr("Upper limit {number}", number=at + 1), there, limits.most),
        )
        for at, limits in enumerate([*step.ranges, steps.Range("")])
    ]
    take = form.ticks(tr("Columns to fetch. Tick none to fetch all."), theirs, step.take)
    matches = form.one_of(tr("If several rows match"), translated(_MATCHES), step.matches)
    drops = form.flag(tr("Leave out rows that have no match"), step.unmatched == "drop")
    fills = form.flag(tr("Fill the empty cells of a column of the same name"), step.fills)

    def read() -> Step:
        if table() != step.table:
            return _first_draft(form, [table()])
        pairs = tuple((line()[0], line()[1]) for line in keys if all(line()))
        limits = tuple(steps.Range(*line()) for line in ranges if line()[0] and any(line()[1:]))
        return steps.LookUp(table(), pairs, take(), matches(), limits, "drop" if drops() else "keep", fills())

    return read


def _unpivot(form: Form, step: steps.Unpivot) -> Read:
    turned = (
        [header for header in form.headers if header not in step.columns] if step.others else step.columns
    )
    ticked = form.need(form.ticks(tr("Columns that become rows"), form.headers, turned))
    name = form.need(form.text(tr("Name of the column for their headers"), step.name_into))
    value = form.need(form.text(tr("Name of the column for their values"), step.value_into))
    drop = form.one_of(tr("Make no row for these cells"), translated(_DROPS), step.drop)
    others = form.flag(tr("Do the same with columns that are new in later files"), step.others)

    def read() -> Step:
        columns = tuple(header for header in form.headers if (header in ticked()) != others())
        return steps.Unpivot(columns, name(), value(), others(), drop(), step.keep_rows)

    return read


def _stack_columns(form: Form, step: steps.StackColumns) -> Read:
    ticked = form.need(form.ticks(tr("All the repeated columns"), form.headers, sum(step.groups, ())))
    into = form.need(
        form.names(tr("Names for the columns of one group"), step.into, tr("Such as Machine, Time"))
    )
    in_blocks = form.flag(
        tr("They are arranged as Machine 1, Machine 2, Time 1, Time 2"), _is_in_blocks(form, step)
    )
    number = form.text(
        tr("Name of a column that numbers the groups"), step.number_into, tr("Leave empty for no such column")
    )

    def read() -> Step:
        columns, size = ticked(), max(len(into()), 1)
        count = -(-len(columns) // size)
        groups = (columns[at::count] if in_blocks() else columns[at * size :][:size] for at in range(count))
        return steps.StackColumns(tuple(groups), into(), number(), step.keep_rows)

    return read


def _is_in_blocks(form: Form, step: steps.StackColumns) -> bool:
    columns = sum(step.groups, ())
    return list(columns) != [header for header in form.headers if header in columns]


def _split(form: Form, step: steps.Split) -> Read:
    column = form.column(tr("Column"), step.column)
    separators = {"": tr("Commas, semicolons, slashes or arrows"), " ": tr("Spaces")}
    usual = form.one_of(tr("Split at these characters"), separators, " " if step.separator == " " else "")
    other = form.text(tr("Or split at this text"), step.separator.strip(), tr("Such as x or -"))
    into = form.names(tr("Names of the new columns"), step.into, tr("If empty, each part gets its own row"))
    number = form.text(
        tr("Name of a column that numbers the new rows"),
        step.number_into,
        tr("Leave empty for no such column"),
    )
    return lambda: steps.Split(column(), other() or usual(), into(), number())


def _titles(form: Form, step: steps.TitlesToColumn) -> Read:
    into = form.need(form.text(tr("Name of the column for the titles"), step.into, tr("Such as Machine")))
    return lambda: replace(step, into=into())


def _stack(form: Form, step: steps.Stack) -> Read:
    tables = form.need(form.ticks(tr("Tables whose rows are added"), form.other_tables, step.tables))
    into = form.text(
        tr("Name of a column that says where each row is from"),
        step.into,
        tr("Leave empty for no such column"),
    )
    return lambda: steps.Stack(tables(), into())


_FORMS: dict[type, Callable[[Form, Any], Read]] = {
    steps.FromSheet: _from_sheet,
    steps.FromSheets: _from_sheets,
    steps.FromCards: _from_cards,
    steps.FromTable: _from_table,
    steps.Typed: _typed,
    steps.Filter: _filter,
    steps.FilterByFormula: _filter_by_formula,
    steps.FillDown: _of_columns(marked("Columns to fill")),
    steps.RemoveRepeats: _of_columns(
        marked("Rows repeat if these columns are the same. Tick none to compare all."), False
    ),
    steps.Sort: _sort,
    steps.NumberRows: _number_rows,
    steps.Group: _group,
    steps.KeepColumns: _of_columns(marked("Columns to keep")),
    steps.RemoveColumns: _of_columns(marked("Columns to remove")),
    steps.Rename: _rename,
    steps.SetValue: _set_value,
    steps.Replace: _replace,
    ValueForEach: _value_for_each,
    steps.Formula: _formula,
    steps.LookUp: _look_up,
    steps.Unpivot: _unpivot,
    steps.StackColumns: _stack_columns,
    steps.Split: _split,
    steps.TitlesToColumn: _titles,
    steps.Stack: _stack,
}


def fill(form: Form, step: Draft) -> Read:
    """A step with nothing to set has an empty form."""
    return _FORMS[type(step)](form, step) if type(step) in _FORMS else lambda: step
