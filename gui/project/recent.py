"""The files that were opened or saved last."""

from pathlib import Path

from gui.user_files import user_settings

RECENT_KEY = "files/recent"
MOST_RECENT_FILES = 8


def recent_files() -> list[Path]:
    stored = user_settings().value(RECENT_KEY) or []
    return [Path(name) for name in (stored if isinstance(stored, list) else [str(stored)])]


def remember_file(path: Path) -> None:
    path = path.absolute()
    _store([path, *(other for other in recent_files() if other != path)])


def forget_file(path: Path) -> None:
    _store([other for other in recent_files() if other != path.absolute()])


def _store(paths: list[Path]) -> None:
    user_settings().setValue(RECENT_KEY, [str(path) for path in paths[:MOST_RECENT_FILES]])
