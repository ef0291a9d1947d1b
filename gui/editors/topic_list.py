"""The list in which a planner ticks what the shop has to do with, to get its columns and pages."""

import html
from functools import partial
from itertools import groupby

from msgspec.structs import replace
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel, QScrollArea, QWidget

from core.cells.shown_rules import topics_shown, topics_used
from core.language import marked, tr
from core.model.features import TOPICS, Topic
from gui.document import Document
from gui.editors.looks import quiet_label

TOPIC_LIST = "topics"  # In place of a table's key.
_NOTE = marked(
    "Tick what applies to your shop, to get the columns and pages for it. "
    "What your data already uses is ticked."
)


class TopicList(QScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self._document = document
        self.boxes: dict[Topic, QCheckBox] = {}
        self._notes: dict[Topic, QLabel] = {}
        self.setWidget(content := QWidget())
        self._lay_out(QGridLayout(content))
        self.setFocusProxy(next(iter(self.boxes.values())))
        document.problem_changed.connect(self._show_ticks)

    def finish_editing(self) -> None:
        """A tick takes effect at once."""

    def showEvent(self, event: QShowEvent) -> None:
        self._show_ticks()

    def _lay_out(self, grid: QGridLayout) -> None:
        grid.setContentsMargins(16, 8, 16, 8)
        grid.setHorizontalSpacing(24)
        grid.setVerticalSpacing(4)
        grid.addWidget(quiet_label(tr(_NOTE)), 0, 0, 1, 2)
        for title, topics in groupby(TOPICS, key=TOPICS.__getitem__):
            heading = QLabel(f"<b>{html.escape(tr(title))}</b>")
            heading.setContentsMargins(0, 8, 0, 0)
            grid.addWidget(heading, grid.rowCount(), 0)
            for topic in topics:
                self.boxes[topic], self._notes[topic] = QCheckBox(tr(topic.sentence)), quiet_label()
                self.boxes[topic].clicked.connect(partial(self._tick, topic))
                grid.addWidget(self.boxes[topic], row := grid.rowCount(), 0)
                grid.addWidget(self._notes[topic], row, 1)
        grid.setRowStretch(grid.rowCount(), 1)
        grid.setColumnStretch(1, 1)

    def _show_ticks(self) -> None:
        if self.isVisible():
            used, shown = topics_used(self._document.problem), topics_shown(self._document.project)
            for topic, box in self.boxes.items():
                box.setChecked(topic in shown)
                box.setToolTip(tr("To hide these columns, clear their cells first.") if topic in used else "")
                adds = tr(topic.adds)
                # Translators: {columns} names the columns and pages that a rule adds.
                self._notes[topic].setText(tr("In use: {columns}", columns=adds) if topic in used else adds)

    def _tick(self, topic: Topic, *_: object) -> None:
        project, is_ticked = self._document.project, self.boxes[topic].isChecked()
        if topic in topics_used(project.problem):
            self.boxes[topic].setChecked(True)
            # Translators: {columns} names the columns and pages that a rule adds.
            note = tr("This stays ticked until you clear the cells here: {columns}", columns=tr(topic.adds))
            self._notes[topic].setText(note)
            return
        others = tuple(key for key in project.shown_rules if key != topic.key)
        ticked = replace(project, shown_rules=(*others, topic.key) if is_ticked else others)
        self._document.change(
            tr("Show columns") if is_ticked else tr("Hide columns"), ticked, self._document.planned_problem
        )
