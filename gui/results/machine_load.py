"""How busy each machine is, from now to the plan's finish."""

import numpy as np
from PySide6.QtWidgets import QWidget

from core.language import marked, tr, tr_as
from core.model.time import number_text
from gui.charts.facts.figures import machine_load, operating_cost
from gui.charts.plan_data import PlanData
from gui.document import Document
from gui.results.plan_table import PlanTable
from gui.results.share_bar import WIDTH, ShareBar
from gui.results.table import name_column, number_column, span_column
from gui.wording import percent_text

# Translators: The part of the changeover time, named just before, that is cleaning.
CLEANING_SHARE = marked("Of those, cleaning")


class MachineLoad(PlanTable):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.table.setItemDelegateForColumn(1, ShareBar(self.table, self._shares))
        self.table.horizontalHeader().setToolTip(
            tr(
                "'Busy' is work (solid) and changeovers (striped), "
                "as a share of the working time from now to the end of the plan."
            )
        )

    def fill(self, data: PlanData) -> None:
        load = self._load = machine_load(data)
        last_end = np.array([data.end[bars].max() if len(bars) else np.nan for bars in data.on_machine])
        counts = np.bincount(data.machine, data.state != "done", len(data.machines)).astype(float)
        share, idle = (np.where(data.is_outside, np.nan, each) for each in (load.share, load.idle))
        lengths = (load.work, load.changeover, idle)
        columns = [
            name_column(tr("Machine") if data.shop else tr("Line"), data.machines),
            number_column(tr_as("share of a machine's time", "Busy"), share, percent_text),
            span_column(tr("Work"), load.work, data, beside=lengths),
            span_column(tr("Changeovers"), load.changeover, data, beside=lengths),
            *(
                span_column(title, seconds, data, beside=lengths)
                for title, seconds, is_used in (
                    (tr(CLEANING_SHARE), load.cleaning, data.rules.has_cleaning),
                    (tr("Still occupied"), load.held, data.rules.has_holds),
                )
                if is_used
            ),
            span_column(tr_as("a machine's time without work", "Idle"), idle, data, beside=lengths),
            number_column(tr("Operations") if data.shop else tr("Runs"), counts, number_text),
            number_column(tr("Finishes"), last_end, data.moment_text),
        ]
        if data.result.measures.get("operating_cost"):
            columns.append(
                number_column(tr("Operating cost"), data.by_machine(operating_cost(data)), number_text)
            )
        self.table.fill(columns, range(len(data.machines)))
        self.table.setColumnWidth(1, max(WIDTH, self.table.columnWidth(1)))

    def item_of(self, data: PlanData, job: str, operation: str | None) -> int | None:
        bar = data.find(job, operation, self.document.selected_lot)
        return None if bar is None else int(data.machine[bar])

    def select(self, data: PlanData, item: int) -> None:
        """A machine is no order, so the selection stays."""

    def _shares(self, machine: int) -> tuple[float, float]:
        available = self._load.available[machine] or 1
        return (self._load.work + self._load.held)[machine] / available, self._load.changeover[
            machine
        ] / available
