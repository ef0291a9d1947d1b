"""Where the window keeps its settings, recovery copies and log."""

import os
from pathlib import Path

import platformdirs
from PySide6.QtCore import QSettings


def user_folder() -> Path:
    """LINEWRIGHT_HOME if set, else the user's data folder. It may not exist yet."""
    return Path(
        os.environ.get("LINEWRIGHT_HOME") or platformdirs.user_data_dir("Linewright", appauthor=False)
    )


def user_settings() -> QSettings:
    return QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat)
