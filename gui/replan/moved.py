"""The list of what has moved since the plan was handed out, or else since the plan before."""

import numpy as np

from core.language import tr, tr_as
from core.replan.moves import Move, move_text, operation_text, what_moved
from gui.charts.plan_data import PlanData
from gui.document import Document
from gui.results.plan_table import PlanTable
from gui.results.table import Column, name_column, number_column


class MovedOperations(PlanTable):
    def __init__(self, document: Document) -> None:
        self._moves: tuple[Move, ...] = ()
        super().__init__(document)
        document.published_changed.connect(self.lazy.request)

    def fill(self, data: PlanData) -> None:
        shop, published = data.shop, self.document.project.published
        assert shop is not None
        since = published.operations if published else None
        moves = self._moves = tuple(what_moved(shop, tuple(data.placements), since))
        old, new = (
            np.array([getattr(m, side).start for m in moves], dtype=float) for side in ("before", "after")
        )
        length = data.column_text(new - old)
        columns = [
            name_column(tr("Order"), [move.after.job for move in moves]),
            name_column(tr("Operation"), [operation_text(shop, move.after.key) for move in moves]),
            name_column(tr("Machine"), [move.after.machine for move in moves]),
            number_column(tr("New start"), new, data.moment_text),
            number_column(tr("Start as handed out") if published else tr("Old start"), old, data.moment_text),
            Column(
                tr_as("noun", "Change"), lambda item: move_text(shop, moves[item], length), lambda: new - old
            ),
        ]
        self.table.empty_text = (
            tr("Nothing has moved.") if shop.previous else tr("After a replan, this lists what moved.")
        )
        if published:
            self.table.empty_text = tr("Nothing has moved since the plan was handed out.")
        self.table.fill(columns, np.arange(len(moves)))

    def item_of(self, data: PlanData, job: str, operation: str | None) -> int | None:
        wanted = job, operation, self.document.selected_lot
        return next((item for item, move in enumerate(self._moves) if move.after.key == wanted), None)

    def select(self, data: PlanData, item: int) -> None:
        self.document.select(*self._moves[item].after.key)
