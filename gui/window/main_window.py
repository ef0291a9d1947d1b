"""The main window: menus and toolbar around the start page, or around the open project's workspace."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from core.model import InputError, Project
from gui.document import Document
from gui.icons import icon
from gui.messages import show_error
from gui.project import opening
from gui.project.origin import Origin
from gui.project.recovery import RecoveryCopy
from gui.project.saving import may_close
from gui.project.session import Session
from gui.replan.menu import fill_chart_menu
from gui.solving.warm_up import WarmUp
from gui.user_files import user_settings
from gui.window.action import Actions
from gui.window.actions import MENUS, TOOLBAR
from gui.window.primary_button import PRIMARY_STYLE
from gui.window.start_page import StartPage
from gui.window.status_bar import StatusBar

if TYPE_CHECKING:
    from gui.window.workspace import Workspace

USUAL_SIZE = QSize(1366, 768)
FRAME_ROOM = QSize(16, 48)  # For the title bar and borders, which are not known until it is shown.
GEOMETRY_KEY = "window/geometry"


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self._workspace: Workspace | None = None
        self.warm_up = WarmUp(self)
        self.start_page = StartPage()
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self.setCentralWidget(self._pages)
        self.status_bar = StatusBar()
        self.setStatusBar(self.status_bar)
        self.commands = Actions(self, MENUS)
        self._build_toolbar()
        self._connect_start_page()
        self._restore_geometry()
        self._refresh()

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
        from gui.window.workspace import Workspace  # The start page needs no charts.

        if self.has_project:
            self.workspace.remember_layout()
        session = Session(project, origin, copy)
        workspace = Workspace(session)
        self._drop_workspace()
        self._workspace = workspace
        self._pages.setCurrentIndex(self._pages.addWidget(workspace))
        workspace.setFocus()
        workspace.banner.action_wanted.connect(self._trigger)
        workspace.plan_view.menu_opening.connect(partial(fill_chart_menu, self))
        workspace.pages.currentChanged.connect(self._refresh)
        session.changed.connect(self._refresh)
        session.runner.refused.connect(self._show_refusal, Qt.ConnectionType.QueuedConnection)
        session.autosave.failed.connect(self.announce)
        self._refresh()

    def close_project(self) -> None:
        self._drop_workspace()
        self.start_page.refresh()
        self._refresh()

    def announce(self, text: str, file: Path | None = None) -> None:
        """A passing line in the status bar, with a button that opens `file`."""
        self.status_bar.announce(text, file)

    def finish_typing(self) -> None:
        """A cell takes what was typed when it loses the focus, which a shortcut does not cause."""
        self.workspace.editors.finish_editing()

    def shut_down(self) -> None:
        """Ends every thread and process of this window."""
        self._drop_workspace()
        self.warm_up.stop_and_wait()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not may_close(self):
            event.ignore()
            return
        user_settings().setValue(GEOMETRY_KEY, self.saveGeometry())
        self.hide()
        self.shut_down()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and self.has_project:
            self.session.look_at_file()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event.mimeData()):
            # Later, since the file manager stands still until this returns.
            QTimer.singleShot(0, self, lambda: opening.open_path(self, path))

    def _build_toolbar(self) -> None:
        self.toolbar = self.addToolBar("Toolbar")
        self.toolbar.setMovable(False)
        self.toolbar.setContentsMargins(4, 2, 4, 2)
        self.toolbar.setIconSize(QSize(20, 20))
        self.toolbar.toggleViewAction().setVisible(False)
        self.commands.fill_toolbar(self.toolbar, TOOLBAR)
        self.commands["plan"].setIcon(icon("play", "white"))
        self.commands["plan"].setIconVisibleInMenu(False)
        self.toolbar.widgetForAction(self.commands["plan"]).setStyleSheet(PRIMARY_STYLE)

    def _connect_start_page(self) -> None:
        page = self.start_page
        page.import_wanted.connect(self.commands["import"].trigger)
        page.open_wanted.connect(self.commands["open"].trigger)
        page.guide_wanted.connect(self.commands["guide"].trigger)
        page.entry_chosen.connect(lambda entry: opening.open_entry(self, entry))
        page.file_chosen.connect(lambda path: opening.open_path(self, path))

    def _restore_geometry(self) -> None:
        stored = user_settings().value(GEOMETRY_KEY)
        if not (isinstance(stored, QByteArray) and self.restoreGeometry(stored)):
            self.resize(USUAL_SIZE.boundedTo(self.screen().availableSize() - FRAME_ROOM))
            if self.size() != USUAL_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _drop_workspace(self) -> None:
        if (workspace := self._workspace) is None:
            return
        workspace.remember_layout()
        workspace.session.close()
        self._workspace = None
        self._pages.removeWidget(workspace)
        workspace.deleteLater()
        self.announce("")

    def _refresh(self) -> None:
        session = self.session if self.has_project else None
        self.setWindowTitle(
            f"{session.title.replace('[*]', '[*][*]')}[*] – Linewright" if session else "Linewright"
        )
        self.setWindowModified(session is not None and session.document.is_modified)
        self.toolbar.setVisible(session is not None)
        self.status_bar.show_session(session)
        self.commands.refresh()
        stack = session.document.undo_stack if session else None
        for key, step in (("undo", stack and stack.undoText()), ("redo", stack and stack.redoText())):
            self.commands[key].setText(f"&{key.title()} {str(step or '').replace('&', '&&')}".strip())

    def _trigger(self, key: str) -> None:
        self.commands[key].trigger()

    def _show_refusal(self, error: InputError) -> None:
        show_error(self, "This cannot be planned.", error)


def _dropped_file(data: QMimeData) -> Path | None:
    urls = data.urls()
    return Path(urls[0].toLocalFile()) if len(urls) == 1 and urls[0].isLocalFile() else None
