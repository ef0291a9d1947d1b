"""The light and dark themes. Widgets take their colours from the palette that is set here."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QToolTip

from gui.icons import set_icon_colours
from gui.user_files import user_settings

Role = QPalette.ColorRole

THEME_KEY = "view/theme"


class Colours(NamedTuple):
    window: str
    base: str
    stripe: str
    button: str
    line: str
    text: str
    quiet_text: str
    disabled_text: str
    accent: str
    link: str
    warning: str


LIGHT = Colours(
    window="#f3f4f6", base="#ffffff", stripe="#f6f8fa", button="#fbfbfc", line="#d0d5dd", text="#1c2430",
    quiet_text="#5f6b7a", disabled_text="#a0a8b3", accent="#1668c1", link="#1668c1", warning="#fdf0cd",
)  # fmt: skip
DARK = Colours(
    window="#262a31", base="#1b1e23", stripe="#21252b", button="#343943", line="#464d59", text="#e4e7ec",
    quiet_text="#a2abb8", disabled_text="#6b7380", accent="#2f76c7", link="#7ab8ff", warning="#4d3f17",
)  # fmt: skip


def chosen_theme() -> str:
    """One of "system", "light" and "dark"."""
    return str(user_settings().value(THEME_KEY, "system"))


def choose_theme(theme: str) -> None:
    user_settings().setValue(THEME_KEY, theme)
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    apply_chosen_theme(app)


def apply_chosen_theme(app: QApplication) -> None:
    system_is_dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
    apply_theme(app, {"light": False, "dark": True}.get(chosen_theme(), system_is_dark))


def apply_theme(app: QApplication, dark: bool) -> None:
    if app.style().objectName() != "fusion":
        app.setStyle("Fusion")  # The one style that follows a palette on every platform.
    colours = DARK if dark else LIGHT
    set_icon_colours(colours.text, colours.disabled_text)
    app.setPalette(_palette(colours))
    for name, edge in (("QCheckBox", colours.quiet_text), ("QTableView", colours.line)):
        palette = _palette(colours)
        if dark:  # Fusion draws tick boxes and grid lines darker than the window, where they would vanish.
            palette.setColor(Role.Window, QColor(edge))
        app.setPalette(palette, name)  # type: ignore[arg-type]  # The stub wants bytes; Qt takes text.
    QToolTip.setPalette(_palette(colours))


def is_dark(palette: QPalette) -> bool:
    return palette.color(Role.Window).lightness() < 128


def warning_background(palette: QPalette) -> QColor:
    return QColor((DARK if is_dark(palette) else LIGHT).warning)


def _palette(colours: Colours) -> QPalette:
    palette = QPalette(QColor(colours.button), QColor(colours.window))
    for colour, roles in (
        (colours.base, (Role.Base, Role.ToolTipBase)),
        (colours.stripe, (Role.AlternateBase,)),
        (colours.line, (Role.Mid,)),
        (colours.text, (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText)),
        (colours.quiet_text, (Role.PlaceholderText,)),
        (colours.accent, (Role.Highlight, Role.Accent)),
        ("#ffffff", (Role.HighlightedText,)),
        (colours.link, (Role.Link, Role.LinkVisited)),
    ):
        for role in roles:
            palette.setColor(role, QColor(colour))
    for role in (Role.WindowText, Role.Text, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(colours.disabled_text))
    return palette
