"""Keeps the recovery copy in step with the document."""

import logging
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from core.language import tr
from core.model import InputError
from gui.background import Task
from gui.document import Document
from gui.project.recovery import Label, RecoveryCopy

log = logging.getLogger(__name__)

MILLISECONDS_AFTER_EDIT = 1500
MILLISECONDS_AFTER_LIVE_PLAN = 15_000


class Autosave(QObject):
    failed = Signal(str)

    def __init__(
        self,
        document: Document,
        label: Callable[[], Label],
        copy: RecoveryCopy,
        parent: QObject | None = None,
    ) -> None:
        super().__init__(parent)
        self.copy = copy
        self._document, self._label = document, label
        self._task: Task | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._save)
        document.undo_stack.indexChanged.connect(self._after_edit)
        document.undo_stack.cleanChanged.connect(self._after_edit)
        document.result_changed.connect(self._after_plan)

    def discard(self) -> None:
        """For when the work has been saved, or given up."""
        self._timer.stop()
        if self._task is not None:
            self._task.wait()
        self.copy.discard()

    def take_copy_from(self, earlier: "Autosave") -> None:
        """`earlier` is left with an empty copy to discard, so the work is never without one."""
        if earlier._task is not None:
            earlier._task.wait()
        self.copy, earlier.copy = earlier.copy, self.copy
        self._after_edit()

    def _after_edit(self) -> None:
        self._save_within(MILLISECONDS_AFTER_EDIT)

    def _after_plan(self) -> None:
        self._save_within(MILLISECONDS_AFTER_LIVE_PLAN)

    def _save_within(self, milliseconds: int) -> None:
        """A running timer is never put back, or steady typing would never be saved."""
        if not self._timer.isActive() or self._timer.remainingTime() > milliseconds:
            self._timer.start(milliseconds)

    def _save(self) -> None:
        if self._task is not None:
            self._after_edit()
        elif not self._document.is_modified:
            self.copy.discard()
        else:
            project, label = self._document.project_to_save, self._label()
            self._task = Task(lambda: self.copy.write(project, label), self)
            self._task.finished.connect(self._finish)
            self._task.start()

    def _finish(self) -> None:
        task, self._task = self._task, None
        assert task is not None
        task.deleteLater()
        try:
            task.outcome()
        except (InputError, OSError) as error:
            log.warning("Autosave failed: %s", error)
            self.failed.emit(tr("No recovery copy could be written. Save your work soon."))
