"""Copies of unsaved work. Each has a folder, locked for as long as its window's process lives."""

import shutil
import uuid
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import msgspec
from PySide6.QtCore import QLockFile

from core.io.safe_write import replacing
from core.language import marked
from core.model import Project
from core.user_folder import user_folder
from gui.project.origin import Origin

# Translators: The name of a project that has not been saved yet.
UNTITLED = marked("Untitled")


class Label(msgspec.Struct, frozen=True):
    title: str = UNTITLED
    origin: Origin | None = None


class RecoveryCopy:
    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or _root() / uuid.uuid4().hex
        self.path = self.folder / "project.json"
        self._label_path = self.folder / "label.json"
        self._lock = QLockFile(str(self.folder.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # Stale only once its process is gone, however old it is.

    @property
    def saved_at(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def label(self) -> Label:
        try:
            return msgspec.json.decode(self._label_path.read_bytes(), type=Label)
        except (OSError, msgspec.DecodeError):
            return Label()

    def write(self, project: Project, label: Label) -> None:
        from core.io.files import write_project

        _root().mkdir(parents=True, exist_ok=True)
        self.claim()
        self.folder.mkdir(exist_ok=True)
        with replacing(self._label_path) as stream:
            stream.write(msgspec.json.encode(label))
        write_project(self.path, project)

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.release()


def abandoned_copies() -> Iterator[RecoveryCopy]:
    """Those whose window is gone, newest first. Each is claimed, so that no other window offers it too."""
    folders: list[Path] = []
    with suppress(OSError):
        folders = sorted(_root().glob("*/"), key=lambda folder: -folder.stat().st_mtime)
    for folder in folders:
        copy = RecoveryCopy(folder)
        if not copy.claim():
            continue
        if copy.path.exists():
            yield copy
        else:
            copy.discard()


def _root() -> Path:
    return user_folder() / "recovery"
