"""The three shapes of table: a list of named items, rows that belong to such items, and a form."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any

from msgspec.structs import replace

from core.editing.dependents import dependents_of
from core.editing.references import renamed, without
from core.editing.snapshot import Snapshot
from core.editing.table import Entry, Row, Table
from core.model.issues import Path


class NamedTable(Table):
    """Its key is the problem's field, and its rows are the model's own items."""

    duplicate = "That name is taken. Enter another."
    is_named = True
    kept_elsewhere: tuple[str, ...] = ()  # The fields that other tables edit.

    def rows(self, problem: Any) -> Sequence[Row]:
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

    def spots(self, problem: Any) -> dict[Path, int | None]:
        return {(self.key,): None, **{(self.key, row): row for row in range(len(self.rows(problem)))}}

    def dependents(self, problem: Any, removed: list[Row], kept: list[Row]) -> list[str]:
        return dependents_of(problem, self.key, {row.id for row in removed} - {row.id for row in kept})

    def _row_of(self, entry: Entry, old: dict[str, Row]) -> Row:
        """A list pasted back in another order is no rename: what has no column stays with its name."""
        row = entry.row
        if not entry.typed or row.id not in old or (entry.before and entry.before.id == row.id):
            return row
        return replace(row, **{field: getattr(old[row.id], field) for field in self.kept_elsewhere})


class OwnedTable(Table):
    """Each row has the name of its `owner` in the problem's list `owners`, and its `path`."""

    owners: str

    @abstractmethod
    def rows_of(self, owner: Any, path: Path) -> Iterable[Row]: ...

    @abstractmethod
    def with_rows(self, owner: Any, entries: list[Entry]) -> Any: ...

    def new_owner(self, name: str) -> Any:
        """None where the owner must exist already."""
        return None

    def rows(self, problem: Any) -> Sequence[Row]:
        owners = enumerate(getattr(problem, self.owners))
        return [row for index, owner in owners for row in self.rows_of(owner, (self.owners, index))]

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        names, abandoned = self._emptied_owners(snapshot.problem, entries)
        snapshot = renamed(snapshot, self.owners, names)
        owners = list(getattr(snapshot.problem, self.owners))
        for index, group in enumerate(self._grouped(owners, entries)):
            if [entry.row for entry in group] != list(self.rows_of(owners[index], (self.owners, index))):
                owners[index] = self.with_rows(owners[index], group)
        kept = (o for o in owners if o.id not in abandoned or o != self.new_owner(o.id))
        return snapshot.with_problem(replace(snapshot.problem, **{self.owners: tuple(kept)}))

    def spots(self, problem: Any) -> dict[Path, int | None]:
        return {row.path: index for index, row in enumerate(self.rows(problem))}

    def _grouped(self, owners: list[Any], entries: list[Entry]) -> list[list[Entry]]:
        """The entries of each owner. New owners are added to the list."""
        index_of = {owner.id: index for index, owner in enumerate(owners)}
        groups: list[list[Entry]] = [[] for _ in owners]
        for entry in entries:
            name = entry.row.owner
            if name not in index_of:
                index_of[name] = len(owners)
                owners.append(self.new_owner(name))
                groups.append([])
            stays = entry.before is not None and entry.before.owner == name  # Two may share a name.
            groups[entry.row.path[1] if stays else index_of[name]].append(entry)
        return groups

    def _emptied_owners(self, problem: Any, entries: list[Entry]) -> tuple[dict[str, str], set[str]]:
        """Those whose rows all took one new name are renamed. Others that nothing uses were mistyped."""
        moves = {(e.before.owner, e.row.owner) for e in entries if e.typed and e.before is not None}
        emptied = {old for old, _ in moves} - {entry.row.owner for entry in entries}
        names = sole_moves(moves, emptied, {owner.id for owner in getattr(problem, self.owners)})
        others = emptied - names.keys()
        return names, {name for name in others if not self._is_used(problem, name)}

    def _is_used(self, problem: Any, name: str) -> bool:
        emptied = (o if o.id != name else self.with_rows(o, []) for o in getattr(problem, self.owners))
        return bool(dependents_of(replace(problem, **{self.owners: tuple(emptied)}), self.owners, {name}))


class Form(Table):
    """One row, which is the problem itself."""

    noun = ""

    def rows(self, problem: Any) -> Sequence[Row]:
        return [problem]

    def blank(self, problem: Any) -> Row:
        return problem

    def identity(self, row: Row) -> tuple[str, ...]:
        return (self.key,)

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        problem, planned = entries[0].row, snapshot.planned_problem
        if planned and problem.name != snapshot.problem.name:
            planned = replace(planned, name=problem.name)
        return Snapshot(replace(snapshot.project, problem=problem), planned)

    def spots(self, problem: Any) -> dict[Path, int | None]:
        return {tuple(column.key.split(":")): 0 for column in self.columns(problem)}


def sole_moves(moves: set[tuple[str, str]], gone: set[str], taken: set[str]) -> dict[str, str]:
    """The moves that are renames: from a name that is gone to one that is free, and one to one."""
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
