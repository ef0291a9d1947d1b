"""The interface of a table: how one part of a problem is laid out in rows, and stored again."""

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
    """An edited row that is to be stored in the problem."""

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
    duplicate_remedy = ""  # The remedy for two rows of one identity. Empty if the table allows them.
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
        """What identifies the row after `store`, in any language. Rows that share it keep their order."""

    @abstractmethod
    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        """Replaces the table's rows with these, and updates whatever refers to them."""

    @abstractmethod
    def rows_by_path(self, problem: P) -> dict[Path, int | None]:
        """Maps the beginning of an issue's path to the row that it is about. None is the whole table."""

    def column_at(self, steps: Path) -> str:
        """The key of the column that an issue is about. `steps` is the part of its path after the row's."""
        return ":".join(map(str, steps))

    def dependents(self, problem: P, removed: list[Row], kept: list[Row]) -> list[str]:
        """What else changes if these rows are deleted, in sentences."""
        return []

    @property
    def rules(self) -> tuple[Feature, ...]:
        """The table is shown if the shop uses any of these rules. With no rules it is always shown."""
        return ()

    def fault(self, problem: P, row: Row) -> tuple[str, BadValue] | None:
        """Why the row cannot be stored although each cell is valid: a column's key, and the fault."""
        return None

    def item_column(self, key: str) -> SheetColumn | None:
        """The attribute's or planner's column with this key, even if it holds no value yet."""
        return None

    def new_column(self, heading: str) -> SheetColumn | None:
        """The column for a pasted heading such as "Attribute: colour", even if it holds no value yet."""
        return None

    def own_column(self, name: str) -> SheetColumn:
        return own_column(name, self.holder)


AnyTable = Table[Any]
