"""The program's icon, and the small icons on buttons."""

from pathlib import Path

from PySide6.QtGui import QColor, QIcon

import resources

# Icons read these each time that they are painted, so changing them in place recolours every icon.
_NORMAL, _DISABLED = QColor("#1c2430"), QColor("#a0a8b3")


def application_icon() -> QIcon:
    return QIcon(str(Path(resources.__file__).parent / "icons" / "linewright.png"))


def icon(name: str, colour: str | None = None) -> QIcon:
    """A Material Design icon. With no `colour`, it follows the theme."""
    import qtawesome

    return qtawesome.icon(
        f"mdi6.{name}", color=colour or _NORMAL, color_disabled=_DISABLED, color_selected="white"
    )


def set_icon_colours(normal: str, disabled: str) -> None:
    _NORMAL.setRgba(QColor(normal).rgba())
    _DISABLED.setRgba(QColor(disabled).rgba())
