"""Steps that choose, name and calculate columns."""

from core.cells.values.ids import is_nothing
from core.io.importing.steps.formulas import worked_out
from core.io.importing.steps.frame import Frame
from core.io.importing.steps.quantities import key_of
from core.io.importing.steps.step import Change, Context, quoted
from core.language import tr


class KeepColumns(Change, frozen=True):
    columns: tuple[str, ...]

    def describe(self) -> str:
        return tr("Keep only the columns {columns}.", columns=quoted(self.columns))

    def apply(self, frame: Frame, tables: Context) -> Frame:
        return frame.with_columns_named({header: frame.header(header) for header in self.columns})


class RemoveColumns(Change, frozen=True):
    """A column that is not there is no error: it was not wanted."""

    columns: tuple[str, ...]

    def describe(self) -> str:
        return tr("Remove the columns {columns}.", columns=quoted(self.columns))

    def apply(self, frame: Frame, tables: Context) -> Frame:
        return frame.without(self.columns)


class Rename(Change, frozen=True):
    column: str
    into: str

    def describe(self) -> str:
        return tr("Rename '{column}' to '{other_column}'.", column=self.column, other_column=self.into)

    def apply(self, frame: Frame, tables: Context) -> Frame:
        names = {header: header for header in frame.headers}
        return frame.with_columns_named(names | {frame.header(self.column): " ".join(self.into.split())})


class SetValue(Change, frozen=True):
    column: str
    value: str
    only_empty: bool = False

    def describe(self) -> str:
        if self.only_empty:
            return tr("Put '{value}' in the empty cells of '{column}'.", value=self.value, column=self.column)
        return tr("Put '{value}' in every row of '{column}'.", value=self.value, column=self.column)

    def apply(self, frame: Frame, tables: Context) -> Frame:
        before = frame.column(self.column) if self.only_empty else [""] * len(frame)
        return frame.with_column(self.column, [self.value if is_nothing(cell) else cell for cell in before])


class Replace(Change, frozen=True):
    column: str
    pairs: tuple[tuple[str, str], ...]  # A cell's whole value, and what takes its place.

    def describe(self) -> str:
        old, new = quoted(pair[0] for pair in self.pairs), quoted(pair[1] for pair in self.pairs)
        return tr(
            "In '{column}', replace {old_values} with {new_values}.",
            column=self.column,
            old_values=old,
            new_values=new,
        )

    def apply(self, frame: Frame, tables: Context) -> Frame:
        new = {key_of(old): value for old, value in self.pairs}
        return frame.with_column(self.column, [new.get(key_of(c), c) for c in frame.column(self.column)])


class Formula(Change, frozen=True):
    into: str
    formula: str

    def describe(self) -> str:
        formula = self.formula.strip().removeprefix("=").strip()
        return tr("Calculate '{column}' as {formula}.", column=self.into, formula=formula)

    def apply(self, frame: Frame, tables: Context) -> Frame:
        results, headers = worked_out(self.formula, frame, tables)
        is_own = frame.has(self.into) and frame.header(self.into) in headers
        sources = frame.sources(headers[0]) if headers and not is_own else None
        return frame.with_column(self.into, results, sources)
