"""What an action is, and how menus and the toolbar are built from a list of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QToolBar, QToolButton

from core.language import tr
from gui.icons import icon
from gui.window.project_window import ProjectWindow

Condition = Callable[[ProjectWindow], bool]
NATIVE = QKeySequence.SequenceFormat.NativeText


@dataclass(frozen=True)
class Action:
    """`text`, `label` and `tip` are marked texts. They are translated when the menu is built."""

    key: str
    text: str
    run: Callable[[ProjectWindow], object]
    enabled: Condition | None = None
    checked: Condition | None = None
    keys: str = ""  # Shortcuts, such as "Ctrl+Y; Ctrl+Shift+Z".
    shown_keys: str = ""  # A shortcut that the menu names, but leaves to the widget with the focus.
    icon: str = ""  # A Material Design name.
    label: str = ""  # Shown beside the icon on the toolbar.
    tip: str = ""
    is_verbatim: bool = False  # The texts are names, such as a file's, and are never translated.

    def shown(self, text: str) -> str:
        return text if self.is_verbatim else tr(text)


@dataclass(frozen=True)
class Menu:
    """`text` is a marked text. `items` may be a function, for a menu that is filled each time it opens."""

    text: str
    items: "Sequence[Item] | Callable[[], Sequence[Item]]"
    corner_icon: str = ""  # Of a button at the end of the menu bar, which opens the menu too.


SEPARATOR = None
Item = Action | Menu | None


class Actions:
    """A window's actions, by key."""

    def __init__(self, window: ProjectWindow, menus: Iterable[Menu]) -> None:
        self._window = window
        self._built: dict[str, tuple[Action, QAction]] = {}
        for menu in menus:
            built = window.menuBar().addMenu(tr(menu.text))
            self._fill(built, menu)
            if menu.corner_icon:
                window.menuBar().setCornerWidget(_menu_button(window.menuBar(), built, menu.corner_icon))

    def __getitem__(self, key: str) -> QAction:
        return self._built[key][1]

    def fill_toolbar(self, toolbar: QToolBar, keys: Iterable[str | None]) -> None:
        for key in keys:
            if key is SEPARATOR:
                toolbar.addSeparator()
                continue
            toolbar.addAction(self[key])
            button = toolbar.widgetForAction(self[key])
            if self._built[key][0].label and isinstance(button, QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def refresh(self) -> None:
        for declared, action in self._built.values():
            if declared.enabled is not None:
                action.setEnabled(declared.enabled(self._window))
            if declared.checked is not None:
                action.setChecked(declared.checked(self._window))

    def _fill(self, target: QMenu, menu: Menu) -> None:
        if callable(menu.items):
            target.aboutToShow.connect(partial(self._refill, target, menu.items))
            return
        target.aboutToShow.connect(self.refresh)
        for item in menu.items:
            if isinstance(item, Menu):
                self._fill(target.addMenu(tr(item.text)), item)
            elif isinstance(item, Action):
                self._built[item.key] = (item, self._add(target, item))
            else:
                target.addSeparator()

    def _refill(self, target: QMenu, items: Callable[[], Sequence[Item]]) -> None:
        target.clear()
        for item in items():
            if isinstance(item, Action):
                self._add(target, item)
        if target.isEmpty():
            target.addAction(tr("No files yet")).setEnabled(False)

    def _add(self, target: QMenu, declared: Action) -> QAction:
        action = target.addAction(declared.shown(declared.text))
        action.setObjectName(declared.key)
        if declared.shown_keys:
            action.setText(f"{action.text()}\t{QKeySequence(declared.shown_keys).toString(NATIVE)}")
        action.setCheckable(declared.checked is not None)
        action.setShortcuts(QKeySequence.listFromString(declared.keys) if declared.keys else [])
        action.setStatusTip(declared.shown(declared.tip))
        if declared.icon:
            action.setIcon(icon(declared.icon))
        if declared.label:
            action.setIconText(declared.shown(declared.label))
        keys = action.shortcut().toString(NATIVE)
        tip = action.statusTip() or action.iconText()
        action.setToolTip(f"{tip} ({keys})" if keys else tip)
        action.triggered.connect(lambda: self._run(declared))
        return action

    def _run(self, declared: Action) -> None:
        declared.run(self._window)
        self.refresh()


def _menu_button(bar: QMenuBar, menu: QMenu, icon_name: str) -> QToolButton:
    button = QToolButton(bar, autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
    button.setIcon(icon(icon_name))
    button.setMenu(menu)
    button.setToolTip(menu.menuAction().iconText())
    button.setAccessibleName(button.toolTip())
    return button
