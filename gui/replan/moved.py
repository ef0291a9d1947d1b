"""The list of what a replan has moved."""

import numpy as np

from core.replan.moves import Move, move_text, what_moved
from gui.charts.plan_data import PlanData
from gui.results.plan_table import PlanTable
from gui.results.table import Column, name_column, number_column


class MovedOperations(PlanTable):
    _moves: tuple[Move, ...] = ()

    def fill(self, data: PlanData) -> None:
        shop = data.shop
        assert shop is not None
        moves = self._moves = tuple(what_moved(shop, tuple(data.placements)))
        old, new = (
            np.array([getattr(m, side).start for m in moves], dtype=float) for side in ("before", "after")
        )
        columns = [
            name_column("Order", [move.after.job for move in moves]),
            name_column("Operation", [move.after.operation for move in moves]),
            name_column("Machine", [move.after.machine for move in moves]),
            number_column("Starts", new, data.moment_text),
            number_column("Was to start", old, data.moment_text),
            Column("Change", lambda item: move_text(shop, moves[item]), lambda: new - old),
        ]
        self.table.empty_text = (
            "Nothing has moved." if shop.previous else "After a replan, this lists what moved."
        )
        self.table.fill(columns, np.arange(len(moves)))

    def item_of(self, data: PlanData, job: str, operation: str | None) -> int | None:
        keys = ((move.after.job, move.after.operation) for move in self._moves)
        return next((item for item, key in enumerate(keys) if key == (job, operation)), None)

    def select(self, data: PlanData, item: int) -> None:
        self.document.select(self._moves[item].after.job, self._moves[item].after.operation)
