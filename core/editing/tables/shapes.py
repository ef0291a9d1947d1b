"""The three shapes of table: a list of named items, rows that belong to such items, and a form."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any, ClassVar, cast

from msgspec import Struct
from msgspec.structs import replace

from core.cells.column import Column, ColumnSet
from core.editing.dependents import dependents_of
from core.editing.references import without
from core.editing.renaming import renamed
from core.editing.sheet_column import OWN_COLUMN, Row, SheetColumn, bound
from core.editing.snapshot import Snapshot
from core.editing.table import Entry, P, Table
from core.language import marked
from core.model import Problem, ShopProblem
from core.model.features import Feature
from core.model.issues import Path

Changes = Mapping[str, Mapping[str, Any]]  # By field: what an editor's column adds to the catalogue's.


class CatalogueTable(Table[P]):
    listed: ColumnSet
    new: Any  # What a new row starts as.
    changes: ClassVar[Changes] = {}

    @property
    def rules(self) -> tuple[Feature, ...]:
        return self.listed.rules

    def inherited(self, problem: ShopProblem, row: Row, attribute: str) -> str | float:
        """The attribute's value that applies if the row has none, such as that of an order's product."""
        return ""

    def item_column(self, key: str) -> SheetColumn | None:
        field, _, name = key.partition(":")
        pattern = self.listed.per_attribute
        if pattern and field == pattern.field:
            return self.attribute_column(pattern.for_item(name))
        return self.own_column(name) if self.has_own_columns and key.startswith(OWN_COLUMN) else None

    def new_column(self, heading: str) -> SheetColumn | None:
        column = self.listed.item_titled(heading, in_window=True)
        return None if column is None else self.attribute_column(column)

    def attribute_columns(self, problem: Problem, items: Iterable[Any]) -> list[SheetColumn]:
        listed = self.listed.item_columns(problem, items) if isinstance(problem, ShopProblem) else []
        return [self.attribute_column(column) for column in listed]

    def attribute_column(self, column: Column) -> SheetColumn:
        name, hint = column.item, partial(self.inherited, attribute=column.item or "")
        at = (*self.holder, column.field, name)
        return bound(column, key=f"{column.field}:{name}", at=at, names_from=f"values:{name}", hint=hint)

    def bind(self, columns: Iterable[Column], *within: str) -> list[SheetColumn]:
        return [bound(column, *within, **self.changes.get(column.field, {})) for column in columns]


class NamedTable(CatalogueTable[P]):
    """A list of named items, such as machines. Its key is the problem's field that holds them."""

    duplicate_remedy = marked("Another row has that name. Enter a different one.")

    def __init__(self) -> None:
        self.has_own_columns = self.listed.has_own_columns
        shown = {
            "extra",
            "attributes",
            "initial_attributes",
            *(column.path[0] for column in self.listed.columns),
        }
        self._kept_elsewhere = [field for field in self.new.__struct_fields__ if field not in shown]

    def columns(self, problem: P) -> list[SheetColumn]:
        return [*self.bind(self.listed.columns), *self.attribute_columns(problem, self.rows(problem))]

    def blank(self, problem: P) -> Row:
        return self.new

    def rows(self, problem: Problem) -> Sequence[Row]:
        return getattr(problem, self.key)

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.id,)

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        old = {row.id: row for row in self.rows(snapshot.problem)}
        rows = tuple([self._row_of(entry, old) if entry.typed else entry.row for entry in entries])
        gone = old.keys() - {row.id for row in rows}
        moves = ((entry.before.id, entry.row.id) for entry in entries if entry.typed and entry.before)
        names = {before: now for before, now in moves if before in gone and now not in old}
        problem = without(replace(snapshot.problem, **{self.key: rows}), self.key, gone - names.keys())
        return renamed(snapshot.with_problem(problem), self.key, names)

    def rows_by_path(self, problem: P) -> dict[Path, int | None]:
        return {(self.key,): None, **{(self.key, row): row for row in range(len(self.rows(problem)))}}

    def dependents(self, problem: P, removed: list[Row], kept: list[Row]) -> list[str]:
        return dependents_of(problem, self.key, {row.id for row in removed} - {row.id for row in kept})

    def _row_of(self, entry: Entry, old: dict[str, Row]) -> Row:
        """If a row takes another item's name, it also takes that item's fields that have no column here.

        So a list of products that is pasted back in another order keeps each routing with its product.
        """
        row = entry.row
        if not entry.typed or row.id not in old or (entry.before and entry.before.id == row.id):
            return row
        return replace(row, **{field: getattr(old[row.id], field) for field in self._kept_elsewhere})


class OwnedRow(Struct, frozen=True):
    owner: str
    item: Any
    path: Path = ()


class OwnedTable(CatalogueTable[P]):
    """Rows that belong to named items, such as the shifts of calendars.

    `owners` is the problem's list of those items, and `field` is their field that holds the rows. The first
    column names a row's owner.
    """

    owners: str
    field: str
    adds_owners = False  # Whether a new name in the first column adds one.

    def columns(self, problem: P) -> list[SheetColumn]:
        return [self.owner_column(self.listed.columns[0]), *self.bind(self.listed.columns[1:], "item")]

    def owner_column(self, column: Column) -> SheetColumn:
        return bound(column, key="owner", at=("owner",), is_required=True, must_exist=not self.adds_owners)

    def blank(self, problem: P) -> Row:
        return OwnedRow("", self.new)

    def rows_of(self, owner: Any, path: Path) -> Iterable[Row]:
        items = enumerate(getattr(owner, self.field))
        return (OwnedRow(owner.id, item, (*path, self.field, index)) for index, item in items)

    def with_rows(self, owner: Any, entries: list[Entry]) -> Any:
        return replace(owner, **{self.field: tuple(entry.row.item for entry in entries)})

    def new_owner(self, problem: P, name: str) -> Any:
        """The owner to add for a new name. It is called only if `adds_owners` is set."""

    def rows(self, problem: Problem) -> Sequence[Row]:
        owners = enumerate(getattr(problem, self.owners))
        return [row for index, owner in owners for row in self.rows_of(owner, (self.owners, index))]

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        names, abandoned = self._emptied_owners(snapshot.problem, entries)
        snapshot = renamed(snapshot, self.owners, names)
        problem = cast(P, snapshot.problem)
        owners = list(getattr(problem, self.owners))
        for index, group in enumerate(self._grouped(problem, owners, entries)):
            if [entry.row for entry in group] != list(self.rows_of(owners[index], (self.owners, index))):
                owners[index] = self.with_rows(owners[index], group)
        kept = (o for o in owners if o.id not in abandoned or o != self.new_owner(problem, o.id))
        return snapshot.with_problem(replace(snapshot.problem, **{self.owners: tuple(kept)}))

    def rows_by_path(self, problem: P) -> dict[Path, int | None]:
        return {row.path: index for index, row in enumerate(self.rows(problem))}

    def _grouped(self, problem: P, owners: list[Any], entries: list[Entry]) -> list[list[Entry]]:
        """Groups the entries by owner, and appends any new owner to `owners`."""
        index_of = {owner.id: index for index, owner in enumerate(owners)}
        groups: list[list[Entry]] = [[] for _ in owners]
        for entry in entries:
            name = entry.row.owner
            if name not in index_of:
                index_of[name] = len(owners)
                owners.append(self.new_owner(problem, name))
                groups.append([])
            stays = entry.before is not None and entry.before.owner == name  # Two may share a name.
            groups[entry.row.path[1] if stays else index_of[name]].append(entry)
        return groups

    def _emptied_owners(self, problem: Problem, entries: list[Entry]) -> tuple[dict[str, str], set[str]]:
        """Finds the owners that this edit left with no rows, and returns the renames and the names to drop.

        An owner is renamed if all its rows took one new name. Any other that nothing refers to was probably a
        typing mistake.
        """
        moves = {(e.before.owner, e.row.owner) for e in entries if e.typed and e.before is not None}
        emptied = {old for old, _ in moves} - {entry.row.owner for entry in entries}
        names = renames_among(moves, emptied, {owner.id for owner in getattr(problem, self.owners)})
        others = emptied - names.keys()
        return names, {name for name in others if not self._is_used(problem, name)}

    def _is_used(self, problem: Problem, name: str) -> bool:
        emptied = (o if o.id != name else self.with_rows(o, []) for o in getattr(problem, self.owners))
        return bool(dependents_of(replace(problem, **{self.owners: tuple(emptied)}), self.owners, {name}))


class Form(Table[P]):
    """A table whose only row is the problem itself."""

    is_form = True

    def rows(self, problem: Problem) -> Sequence[Row]:
        return [problem]

    def blank(self, problem: P) -> Row:
        return problem

    def identity(self, row: Row) -> tuple[str, ...]:
        return (self.key,)

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        problem, planned = entries[0].row, snapshot.planned_problem
        if planned and problem.name != snapshot.problem.name:
            planned = replace(planned, name=problem.name)
        return Snapshot(replace(snapshot.project, problem=problem), planned)

    def rows_by_path(self, problem: P) -> dict[Path, int | None]:
        return {tuple(column.key.split(":")): 0 for column in self.columns(problem)}


def nested(field: str, columns: Iterable[Column]) -> list[SheetColumn]:
    """Binds columns to the struct in the problem's `field`, such as its rules."""
    return [bound(column, field, key=f"{field}:{column.field}") for column in columns]


def renames_among(moves: set[tuple[str, str]], gone: set[str], taken: set[str]) -> dict[str, str]:
    """The changes of name that are renames: the old name is gone, the new one is free, and they pair up."""
    targets: dict[str, set[str]] = {}
    sources: dict[str, set[str]] = {}
    for old, new in moves:
        targets.setdefault(old, set()).add(new)
        sources.setdefault(new, set()).add(old)
    return {
        old: new
        for old, new in moves
        if old in gone and new not in taken and len(targets[old]) == len(sources[new]) == 1
    }
