"""Where Linewright keeps what it remembers for a user."""

import os
from pathlib import Path

import platformdirs


def user_folder() -> Path:
    """LINEWRIGHT_HOME if set, else the user's data folder. It may not exist yet."""
    return Path(
        os.environ.get("LINEWRIGHT_HOME") or platformdirs.user_data_dir("Linewright", appauthor=False)
    )
