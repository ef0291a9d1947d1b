"""One open project: its document, its file, its solver and its recovery copy."""

from PySide6.QtCore import QObject, QTimer, Signal

from core.language import tr
from core.model import Project
from core.model.bilingual import in_current_language
from gui.background import Task
from gui.document import Document
from gui.project.autosave import Autosave
from gui.project.origin import Origin
from gui.project.recovery import UNTITLED, Label, RecoveryCopy
from gui.risk.watch import OutlookWatch
from gui.solving.runner import SolveRunner


class Session(QObject):
    changed = Signal()  # Anything that a title, an action or a notice may depend on.

    def __init__(
        self, project: Project, origin: Origin | None = None, copy: RecoveryCopy | None = None
    ) -> None:
        super().__init__()
        self.origin = origin
        self.is_outdated = False  # Someone else has been seen to change the file.
        self.past_now_accepted: int | None = None  # The planner plans from it, though the clock is later.
        self.document = document = Document(project, self)
        self.runner = SolveRunner(document, self)
        self.autosave = Autosave(document, self._label, copy or RecoveryCopy(), self)
        for signal in (
            document.problem_changed,
            document.result_changed,
            document.scenarios_changed,
            document.selection_changed,
            document.solving_changed,
            document.undo_stack.indexChanged,
            document.undo_stack.cleanChanged,
            self.runner.status_changed,
        ):
            signal.connect(self.changed)

    @property
    def title(self) -> str:
        return self.origin.path.stem if self.origin else self.document.problem.name or tr(UNTITLED)

    @property
    def shop_name(self) -> str:
        """It stays the same when the project is saved under another name, if the shop has one."""
        return self.document.problem.name or (self.origin.path.stem if self.origin else UNTITLED)

    def continued(self) -> "Session":
        """The same project, file and undo history, for a window in another language."""
        later = Session(self.document.project, self.origin)
        later.is_outdated, later.past_now_accepted = self.is_outdated, self.past_now_accepted
        later.document.continue_from(self.document)
        later.runner.trouble = in_current_language(self.runner.trouble)
        later.runner.found_no_plan = self.runner.found_no_plan
        return later

    def look_at_file(self) -> None:
        self.is_outdated = self.origin is not None and self.origin.has_changed()
        self.changed.emit()

    def mark_saved(self, origin: Origin, saved: Project) -> None:
        """A solve may have ended while the file was being written."""
        self.origin, self.is_outdated = origin, False
        if self.document.project is saved:
            self.document.undo_stack.setClean()
            self.autosave.discard()
        self.changed.emit()

    def close(self) -> None:
        self.blockSignals(True)
        self.runner.stop_and_wait()
        self.document.undo_stack.blockSignals(True)  # It signals as it is destroyed.
        self.autosave.discard()
        for timer in self.findChildren(QTimer):
            timer.stop()
        for watch in self.findChildren(OutlookWatch):
            watch.stop()
        for task in self.findChildren(Task):
            task.wait()

    def _label(self) -> Label:
        return Label(self.title, self.origin)
