"""The forbidden changeovers that bear on a shop's orders, and the shop with some of them allowed."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, TypeVar

from msgspec.structs import replace

from core.model import AttributeChangeover, ChangeoverTable, ShopProblem

Grid = TypeVar("Grid", ChangeoverTable, AttributeChangeover)


class Cell(NamedTuple):
    grid: int  # Among the tables, and then the attribute rules.
    row: int
    column: int


def grids_of(problem: ShopProblem) -> list[ChangeoverTable | AttributeChangeover]:
    return [*problem.changeovers, *problem.attribute_changeovers]


def names_in(grid: ChangeoverTable | AttributeChangeover) -> Sequence[str | float]:
    return grid.families if isinstance(grid, ChangeoverTable) else grid.values


def bans_of(problem: ShopProblem) -> Iterator[Cell]:
    """The forbidden changeovers to a family or an attribute value that some order has."""
    for at, grid in enumerate(grids_of(problem)):
        rows = [(row, times) for row, times in enumerate(grid.matrix) if None in times]
        states = (step.state for step in problem.step_by_key.values()) if rows else ()
        is_table = isinstance(grid, ChangeoverTable)
        attribute = "" if isinstance(grid, ChangeoverTable) else grid.attribute
        ordered = {state.family if is_table else state.attributes.get(attribute) for state in states}
        columns = [column for column, name in enumerate(names_in(grid)) if name in ordered]
        yield from (
            Cell(at, row, column) for row, times in rows for column in columns if times[column] is None
        )


def with_allowed(problem: ShopProblem, cells: Collection[Cell]) -> ShopProblem:
    """Allows these changeovers. Each takes as long as the longest changeover in its grid."""
    touched, tables = {cell.grid for cell in cells}, len(problem.changeovers)

    def allowing(at: int, grid: Grid) -> Grid:
        if at not in touched:
            return grid
        longest = max(time or 0 for times in grid.matrix for time in times)
        matrix = (
            tuple(longest if (at, row, column) in cells else time for column, time in enumerate(times))
            for row, times in enumerate(grid.matrix)
        )
        return replace(grid, matrix=tuple(matrix))

    rules = enumerate(problem.attribute_changeovers, tables)
    return replace(
        problem,
        changeovers=tuple(allowing(at, each) for at, each in enumerate(problem.changeovers)),
        attribute_changeovers=tuple(allowing(at, each) for at, each in rules),
    )
