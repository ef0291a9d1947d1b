"""The window as commands see it: the start page, or the open project's workspace. It knows no menus."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from core.language import tr
from core.model import InputError, Project
from gui.document import Document
from gui.messages import show_error
from gui.project.origin import Origin
from gui.project.recovery import RecoveryCopy
from gui.project.session import Session
from gui.window.start_page import StartPage
from gui.window.status_bar import StatusBar

if TYPE_CHECKING:
    from gui.window.workspace import Workspace


class ProjectWindow(QMainWindow):
    project_opened = Signal()
    language_chosen = Signal()
    changed = Signal()  # Anything that may switch an action on or off.

    def __init__(self) -> None:
        super().__init__()
        self._workspace: Workspace | None = None
        self.start_page = StartPage()
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self.setCentralWidget(self._pages)
        self.status_bar = StatusBar()
        self.setStatusBar(self.status_bar)

    @property
    def has_project(self) -> bool:
        return self._workspace is not None

    @property
    def workspace(self) -> "Workspace":
        assert self._workspace is not None, "No project is open."
        return self._workspace

    @property
    def session(self) -> Session:
        return self.workspace.session

    @property
    def document(self) -> Document:
        return self.session.document

    def open_project(
        self, project: Project, origin: Origin | None = None, copy: RecoveryCopy | None = None
    ) -> None:
        """Takes the place of the open project without asking: see `may_close`."""
        self._show_session(Session(project, origin, copy))

    def continue_from(self, earlier: "ProjectWindow") -> None:
        """Opens the project of `earlier` just as it stands there. No solve may be running."""
        earlier.workspace.remember_layout()
        self._show_session(earlier.session.continued())
        self.workspace.continue_from(earlier.workspace)
        self.session.autosave.take_copy_from(earlier.session.autosave)

    def _show_session(self, session: Session) -> None:
        from gui.window.workspace import Workspace  # The start page needs no charts.

        if self.has_project:
            self.workspace.remember_layout()
        workspace = Workspace(session)
        self._drop_workspace()
        self._workspace = workspace
        self._pages.setCurrentIndex(self._pages.addWidget(workspace))
        workspace.setFocus()
        workspace.pages.currentChanged.connect(self.changed)
        session.changed.connect(self.changed)
        session.runner.refused.connect(self._show_refusal, Qt.ConnectionType.QueuedConnection)
        session.autosave.failed.connect(self.announce)
        self.project_opened.emit()
        self.changed.emit()

    def close_project(self) -> None:
        self._drop_workspace()
        self.start_page.refresh()
        self.changed.emit()

    def announce(self, text: str, file: Path | None = None) -> None:
        """A passing line in the status bar, with a button that opens `file`."""
        self.status_bar.announce(text, file)

    def finish_typing(self) -> None:
        """A cell takes what was typed when it loses the focus, which a shortcut does not cause."""
        self.workspace.editors.finish_editing()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and self.has_project:
            self.session.look_at_file()
        super().changeEvent(event)

    def _drop_workspace(self) -> None:
        if (workspace := self._workspace) is None:
            return
        workspace.remember_layout()
        workspace.session.close()
        self._workspace = None
        self._pages.removeWidget(workspace)
        workspace.banner.hide()
        workspace.banner.deleteLater()  # It may have moved to the toolbar.
        workspace.deleteLater()
        self.announce("")

    def _show_refusal(self, error: InputError) -> None:
        show_error(self, tr("This cannot be planned."), error)
