"""Asking for a file, starting in the folder that was used last."""

import re
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

from core.language import tr
from gui.messages import ask
from gui.user_files import user_settings

FOLDER_KEY = "files/folder"
SPREADSHEET_SUFFIXES = (
    ".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt", ".mhtml", ".mht", ".html", ".htm", ".xml",
    ".fjs",
)  # fmt: skip


def choose_file_to_read(parent: QWidget, title: str, kind: str, suffixes: tuple[str, ...]) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(last_folder()), _filters(kind, suffixes))
    return _remembered(Path(name)) if name else None


def choose_files_to_read(parent: QWidget, title: str, kind: str, suffixes: tuple[str, ...]) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(last_folder()), _filters(kind, suffixes))
    return [_remembered(Path(name)) for name in names]


def choose_file_to_write(parent: QWidget, title: str, name: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` gives each suffix its description, the usual one first. `name` is offered, with no suffix."""
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    usual = next(iter(kinds))
    offered = last_folder() / f"{safe_file_name(name)}{usual}"
    typed, chosen_filter = QFileDialog.getSaveFileName(parent, title, str(offered), ";;".join(filters))
    if not typed:
        return None
    path = Path(typed)
    if path.suffix.lower() not in kinds:
        path = path.with_name(path.name + filters.get(chosen_filter, usual))
        # The file dialog has only asked about the name as it was typed.
        warning = tr("'{file}' already exists.", file=path.name)
        if path.exists() and not ask(parent, warning, [], tr("Replace it")):
            return None
    return _remembered(path)


def safe_file_name(name: str) -> str:
    return re.sub(r'[\x00-\x1f<>:"/\\|?*]', "-", name)[:100]


def remember_folder(path: Path) -> None:
    user_settings().setValue(FOLDER_KEY, str(path.absolute().parent))


def _filters(kind: str, suffixes: tuple[str, ...]) -> str:
    patterns, any_kind = " ".join(f"*{suffix}" for suffix in suffixes), tr("All files")
    return f"{kind} ({patterns});;{any_kind} (*)"


def _remembered(path: Path) -> Path:
    remember_folder(path)
    return path


def last_folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    known = (Path(str(folder)) for folder in (user_settings().value(FOLDER_KEY), documents) if folder)
    return next((folder for folder in known if folder.is_dir()), Path.home())
