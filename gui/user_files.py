"""Where the window keeps its settings, recovery copies and log."""

from PySide6.QtCore import QSettings

from core.user_folder import user_folder


def user_settings() -> QSettings:
    return QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat)
