"""How one part of a problem is laid out in rows and columns, and put back."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from core.cells.values.words import BadValue
from core.editing.sheet_column import Row, SheetColumn, own_column
from core.editing.snapshot import Snapshot
from core.language import marked, tr
from core.model import Problem
from core.model.features import Feature
from core.model.issues import Path

P = TypeVar("P", bound=Problem)


class Entry(NamedTuple):
    """A row on its way back into the problem."""

    row: Row
    before: Row | None  # None for a new row.
    typed: Collection[str] = ()  # The columns that this edit set.


class Table(ABC, Generic[P]):
    """Its texts are English, and marked for translation."""

    key: str  # Saved with unread cells: keep it.
    title: str
    add_prompt = marked("Add a row…")  # Shown in the empty last row.
    note = ""
    is_form = False  # A form has one row, which is shown as labelled fields.
    duplicate = ""  # What to do about a second row of the same identity, if that is a fault.
    naming: tuple[str, ...] = ("id",)  # The columns that say which row a pasted line is about.
    has_own_columns = False
    holder: tuple[str, ...] = ()  # Leads from a row to the struct with its attributes and own columns.

    @property
    def shown_title(self) -> str:
        return tr(self.title)

    @abstractmethod
    def columns(self, problem: P) -> list[SheetColumn]: ...

    @abstractmethod
    def rows(self, problem: P) -> Sequence[Row]: ...

    @abstractmethod
    def blank(self, problem: P) -> Row: ...

    @abstractmethod
    def identity(self, row: Row) -> tuple[str, ...]:
        """Finds the row again after `store`, which keeps rows of one identity in their order."""

    @abstractmethod
    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        """With these as the table's rows, and whatever refers to them brought up to date."""

    @abstractmethod
    def spots(self, problem: P) -> dict[Path, int | None]:
        """The row for each path that an issue's may begin with; None is the table as a whole."""

    def column_at(self, steps: Path) -> str:
        """The key of the column for the rest of an issue's path."""
        return ":".join(map(str, steps))

    def dependents(self, problem: P, removed: list[Row], kept: list[Row]) -> list[str]:
        """What else changes if these rows are deleted, in sentences."""
        return []

    @property
    def rules(self) -> tuple[Feature, ...]:
        """It shows with any of these. With none it always does."""
        return ()

    def fault(self, problem: P, row: Row) -> tuple[str, BadValue] | None:
        """The column, and its fault, for which a row of readable cells cannot be stored."""
        return None

    def item_column(self, key: str) -> SheetColumn | None:
        """An attribute's column or a planner's own, which may have no value yet."""
        return None

    def new_column(self, heading: str) -> SheetColumn | None:
        """For a heading such as "Attribute: colour", whose column comes with its first value."""
        return None

    def own_column(self, name: str) -> SheetColumn:
        return own_column(name, self.holder)


AnyTable = Table[Any]
