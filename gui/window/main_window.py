"""The main window: a project window with its menus, its toolbar and dropped files."""

from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtCore import QByteArray, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QSizePolicy, QWidget

from core.language import current_language, tr
from gui import language
from gui.icons import icon
from gui.project import opening
from gui.project.saving import may_close
from gui.replan.menu import fill_chart_menu
from gui.solving.warm_up import WarmUp
from gui.user_files import user_settings
from gui.window.action import Actions
from gui.window.actions import TOOLBAR, menus
from gui.window.primary_button import PRIMARY_STYLE
from gui.window.project_window import ProjectWindow

USUAL_SIZE = QSize(1366, 768)
FRAME_ROOM = QSize(16, 48)  # For the title bar and borders, which are not known until it is shown.
GEOMETRY_KEY = "window/geometry"


class MainWindow(ProjectWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self._successor: MainWindow | None = None  # Nothing else keeps it alive.
        self.warm_up = WarmUp(self)
        self.commands = Actions(self, menus())
        self._build_toolbar()
        self._connect_start_page()
        self._restore_geometry()
        self.project_opened.connect(self._connect_workspace)
        self.changed.connect(self._refresh)
        self.language_chosen.connect(self._follow_language)
        self._refresh()

    @property
    def newest(self) -> "MainWindow":
        """This window, or the one that has taken its place in another language."""
        return self._successor.newest if self._successor else self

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

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _dropped_files(event.mimeData()):
            # Later, since the file manager stands still until this returns.
            QTimer.singleShot(0, self, lambda: opening.open_paths(self, paths))

    def _follow_language(self) -> None:
        """Widgets are worded as they are built, so a new window takes over. This one ends only after that."""
        if language.window_language() == current_language():
            return
        if self.has_project:
            self.finish_typing()
            self.workspace.solver.time.seconds()  # Stores a typed time, while its unit can still be read.
            self.session.runner.stop_and_wait()
        user_settings().setValue(GEOMETRY_KEY, self.saveGeometry())
        language.apply_language(cast(QApplication, QApplication.instance()))
        successor = MainWindow()
        if self.has_project:
            successor.continue_from(self)
        successor.show()
        self._successor, was_warm = successor, self.warm_up.isRunning() or self.warm_up.isFinished()
        self.hide()
        self.shut_down()
        self.deleteLater()
        if was_warm:
            successor.warm_up.start()

    def _build_toolbar(self) -> None:
        self.toolbar = self.addToolBar(tr("Toolbar"))
        self.toolbar.setMovable(False)
        self.toolbar.setContentsMargins(4, 2, 4, 2)
        self.toolbar.setIconSize(QSize(20, 20))
        self.toolbar.toggleViewAction().setVisible(False)
        self.commands.fill_toolbar(self.toolbar, TOOLBAR)
        self.commands["plan"].setIcon(icon("play", "white"))
        self.commands["plan"].setIconVisibleInMenu(False)
        self.toolbar.widgetForAction(self.commands["plan"]).setStyleSheet(PRIMARY_STYLE)
        spare_room = QWidget()
        spare_room.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._banner_place = QHBoxLayout(spare_room)
        self._banner_place.setContentsMargins(12, 0, 0, 0)
        self.toolbar.addWidget(spare_room)

    def _connect_start_page(self) -> None:
        page = self.start_page
        page.import_wanted.connect(self.commands["import"].trigger)
        page.open_wanted.connect(self.commands["open"].trigger)
        page.guide_wanted.connect(self.commands["guide"].trigger)
        page.entry_chosen.connect(lambda entry: opening.open_entry(self, entry))
        page.file_chosen.connect(lambda path: opening.open_path(self, path))

    def _connect_workspace(self) -> None:
        from gui.results import LateOrders, Purchases  # The start page needs no charts.

        banner = self.workspace.banner
        self._banner_place.addWidget(banner)
        banner.setVisible(banner.notice is not None)
        banner.action_wanted.connect(self._trigger)
        if isinstance(late := self.workspace.panels.get("late"), LateOrders):
            late.advice_wanted.connect(self.commands["advise"].trigger)
        if isinstance(purchases := self.workspace.panels.get("purchases"), Purchases):
            purchases.making_wanted.connect(self.commands["make_missing"].trigger)
        self.workspace.plan_view.menu_opening.connect(partial(fill_chart_menu, self, self.commands))

    def _restore_geometry(self) -> None:
        stored = user_settings().value(GEOMETRY_KEY)
        if not (isinstance(stored, QByteArray) and self.restoreGeometry(stored)):
            self.resize(USUAL_SIZE.boundedTo(self.screen().availableSize() - FRAME_ROOM))
            if self.size() != USUAL_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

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
        last, undone = (stack.undoText(), stack.redoText()) if stack else ("", "")
        # Translators: {change} names what the planner did, such as "Change the goal".
        undo = tr("&Undo: {change}", change=last.replace("&", "&&"))
        redo = tr("&Redo: {change}", change=undone.replace("&", "&&"))
        self.commands["undo"].setText(undo if last else tr("&Undo"))
        self.commands["redo"].setText(redo if undone else tr("&Redo"))

    def _trigger(self, key: str) -> None:
        self.commands[key].trigger()


def _dropped_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
