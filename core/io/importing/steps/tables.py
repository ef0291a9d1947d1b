"""Named tables, each made by its steps from the sheets and from the other tables."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from msgspec import Struct

from core.io.importing.kept import kept
from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps import cards, columns, look_up, reshape, rows, starts
from core.io.importing.steps.frame import Frame, TableError
from core.io.importing.steps.step import BaseStep, Change, Context, Start
from core.language import tr
from core.model import InputError, Issue

Step = (
    starts.FromSheet | starts.FromSheets | cards.FromCards | starts.FromTable | starts.Typed
    | rows.Filter | rows.FilterByFormula | rows.FillDown | rows.RemoveRepeats | rows.Sort | rows.NumberRows
    | rows.Group | columns.KeepColumns | columns.RemoveColumns | columns.Rename | columns.SetValue
    | columns.Replace | columns.Formula | look_up.LookUp | reshape.Unpivot | reshape.StackColumns
    | reshape.Split | reshape.TitlesToColumn | reshape.Stack | reshape.Transpose
)  # fmt: skip


class Query(Struct, frozen=True):
    name: str
    steps: tuple[Step, ...]


class StepError(InputError):
    """A step that cannot be done at all. `index` is its position among the steps of `table`."""

    def __init__(self, issues: Issue | Iterable[Issue], table: str = "", index: int = 0) -> None:
        super().__init__(issues)
        self.table, self.index = table, index

    @property
    def place(self) -> str:
        """The place of the issues that are about the step itself, and not about a cell."""
        return _step_place(self.table, self.index)


def _step_place(table: str, index: int) -> str:
    return tr("Table '{table}', step {number}", table=table, number=index + 1)


class Tables:
    """A table is made when it is first asked for, and a step is done again only if its input has changed."""

    def __init__(
        self,
        sheets: Sequence[Sheet] | Mapping[str, Sheet],
        queries: Iterable[Query] = (),
        decimal: str | None = None,
        date_order: str | None = None,
    ) -> None:
        self.sheets: Mapping[str, Sheet] = (
            sheets if isinstance(sheets, Mapping) else {s.name: s for s in sheets}
        )
        self.queries = {query.name: query for query in queries}
        self.decimal, self.date_order = decimal, date_order
        self._under_way: list[str] = []

    def with_queries(self, queries: Iterable[Query]) -> "Tables":
        return Tables(self.sheets, queries, self.decimal, self.date_order)

    def frame(self, name: str, upto: int | None = None) -> Frame:
        """The table after its first `upto` steps, or after all. A name that no query has is a sheet's."""
        steps = self.queries[name].steps[:upto] if name in self.queries else (starts.FromSheet(name),)
        if name in self._under_way:
            message = tr("Table '{table}' is made from itself.", table=name)
            raise TableError("", message, tr("Remove the step that uses it, or use a copy of its sheet."))
        self._under_way.append(name)
        try:
            frame = None
            for index, step in enumerate(steps):
                frame = self._after(name, index, step, frame)
        finally:
            self._under_way.pop()
        if frame is None:
            raise StepError(
                Issue(
                    tr("Table '{table}'", table=name), tr("It has no steps."), tr("Start it from a sheet.")
                ),
                name,
            )
        return frame

    def _after(self, name: str, index: int, step: Step, before: Frame | None) -> Frame:
        try:
            return self._done(name, step, before)
        except StepError:
            raise
        except InputError as error:
            issues = error.issues
            if isinstance(error, TableError) and error.table in ("", name):
                issues = tuple(Issue(_step_place(name, index), own.message, own.remedy) for own in issues)
            raise StepError(issues, name, index) from None

    def _done(self, name: str, step: Step, before: Frame | None) -> Frame:
        if before is None and isinstance(step, Start):
            return self._started(name, step)
        if before is not None and isinstance(step, Change):
            return changed(before, step, self)
        raise TableError(
            "", tr("A table's first step must read a sheet, and no later step may."), tr("Remove this step.")
        )

    def _started(self, name: str, step: Start) -> Frame:
        if isinstance(step, starts.Typed):
            return step.named(name)
        if isinstance(step, starts.FromSheets | cards.FromCards):
            sheets = tuple(self.sheets.values())
            return _from_many(starts.sheet_called(step.sheet, self), step, sheets).named(name)
        return step.start(self).named(name)


@dataclass
class Given:
    """A step's context, with only the tables that it uses."""

    frames: Mapping[str, Frame]
    sheets: Mapping[str, Sheet]
    decimal: str | None
    date_order: str | None

    def frame(self, name: str) -> Frame:
        return self.frames[name]


def changed(frame: Frame, step: Change, tables: Context) -> Frame:
    """The table after the step. It is worked out again only if the step or one of its inputs is another."""
    others = tuple((name, tables.frame(name)) for name in tables_used(step))
    return _changed(frame, step, others, tables.decimal, tables.date_order)


@kept(3)
def _changed(
    frame: Frame, step: Change, others: tuple[tuple[str, Frame], ...], decimal: str | None, order: str | None
) -> Frame:
    return step.apply(frame, Given(dict(others), {}, decimal, order))


@kept(2)
def _from_many(first: Sheet, step: Start, sheets: tuple[Sheet, ...]) -> Frame:
    return step.start(Tables(sheets))


def tables_used(step: BaseStep) -> tuple[str, ...]:
    if isinstance(step, reshape.Stack):
        return step.tables
    return (step.table,) if isinstance(step, look_up.LookUp | starts.FromTable) else ()
