"""How long a changeover takes."""

from core.model import ChangeoverTable, Machine, ShopProblem


class Changeovers:
    def __init__(self, problem: ShopProblem) -> None:
        self._tables: dict[str, list[tuple[ChangeoverTable, dict[str, int]]]] = {
            machine.id: [] for machine in problem.machines
        }
        for table in problem.changeovers:
            positions = {family: index for index, family in enumerate(table.families)}
            for machine in self._tables if table.machines is None else table.machines:
                self._tables[machine].append((table, positions))

    def seconds(self, machine: Machine, before: str | None, after: str) -> int:
        """From family `before` to family `after`; `before` is None for the machine's first operation."""
        if before is None:
            before = machine.initial_family
        for table, positions in self._tables[machine.id]:
            if after not in positions:
                continue
            if before is None:
                return table.initial[positions[after]] if table.initial else 0
            if before in positions:
                return table.matrix[positions[before]][positions[after]]
        return 0
