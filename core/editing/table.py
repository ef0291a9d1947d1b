"""How one part of a problem is laid out in rows and columns, and put back."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from msgspec.structs import replace

from core.editing.kinds import Context, Kind, OwnValue
from core.editing.notation import Unreadable
from core.editing.snapshot import Snapshot
from core.model.issues import Path

Row = Any  # A frozen struct.
OWN_COLUMN = "extra:"


@dataclass(frozen=True)
class Column:
    """`key` is the row's field, or "field:item" for an item of a dict or a field of a struct."""

    key: str
    title: str
    kind: Kind
    note: str = ""
    default: Any = None  # What a blank cell means.
    required: bool = False  # Without it a row has no place in the problem.
    shows_default: bool = False
    synonyms: tuple[str, ...] = ()  # Other headings that a pasted block may have.
    hint: Callable[[Any, Row], str] | None = None  # Shown greyed in a blank cell.
    read_only: bool = False  # Then it shows only its hint.

    def heading(self, context: Context) -> str:
        unit = self.kind.unit(context)
        return f"{self.title} ({unit})" if unit else self.title

    def value(self, row: Row) -> Any:
        """None for a blank cell."""
        if self.read_only:
            return None
        field, has_item, item = self.key.partition(":")
        value = getattr(row, field)
        if has_item:
            value = value.get(item) if isinstance(value, dict) else getattr(value, item)
        return None if value == self.default and not self.shows_default else value

    def with_value(self, row: Row, value: Any) -> Row:
        field, has_item, item = self.key.partition(":")
        if has_item:
            holder = getattr(row, field)
            if not isinstance(holder, dict):
                value = replace(holder, **{item: value})
            elif value == self.default:
                value = {key: kept for key, kept in holder.items() if key != item}
            else:
                value = holder | {item: value}
        return replace(row, **{field: value})

    def read(self, text: str, context: Context) -> Any:
        if text:
            return self.kind.read(text, context)
        if self.required:
            raise Unreadable("Fill it in, or delete the row.")
        return self.default


class Entry(NamedTuple):
    """A row on its way back into the problem."""

    row: Row
    before: Row | None  # None for a new row.
    typed: Collection[str] = ()  # The columns that this edit set.


class Table(ABC):
    key: str
    title: str
    noun = "row"
    note = ""
    duplicate = ""  # What is wrong with a second row of the same identity, if anything.
    has_own_columns = False
    is_named = False  # Whether the first column alone identifies a row.

    @abstractmethod
    def columns(self, problem: Any) -> list[Column]: ...

    @abstractmethod
    def rows(self, problem: Any) -> Sequence[Row]: ...

    @abstractmethod
    def blank(self, problem: Any) -> Row: ...

    @abstractmethod
    def identity(self, row: Row) -> tuple[str, ...]:
        """Finds the row again after `store`, which keeps rows of one identity in their order."""

    @abstractmethod
    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        """With these as the table's rows, and whatever refers to them brought up to date."""

    @abstractmethod
    def spots(self, problem: Any) -> dict[Path, int | None]:
        """The row for each path that an issue's may begin with; None is the table as a whole."""

    def column_at(self, steps: Path) -> str:
        """The key of the column for the rest of an issue's path."""
        return ":".join(map(str, steps))

    def dependents(self, problem: Any, removed: list[Row], kept: list[Row]) -> list[str]:
        """What else changes if these rows are deleted, in sentences."""
        return []


def own_column(name: str) -> Column:
    return Column(OWN_COLUMN + name, name, OwnValue(), "Your own column. It comes along into exports.")
