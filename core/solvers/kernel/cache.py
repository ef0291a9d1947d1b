"""Compiled code on disk: kernels/NAME-STAMP/SIGNATURE.PROCESSOR.kernel.

This takes the place of numba's cache, whose index can name another version's code, and which raises on a
damaged file. Here a file's path says all that it depends on, so versions lie side by side, and its content
begins with a checksum, so a damaged one counts as missing.
"""

import hashlib
import logging
import os
import pickle
import shutil
import sys
import time
import uuid
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from core.cache_folder import cache_folder
from core.solvers.kernel.processor import usable_targets
from core.solvers.kernel.stamp import code_stamp, signature_stamp

log = logging.getLogger(__name__)

Signature = tuple[Any, ...]

SHIPPED = Path(sys.prefix, "kernels") if getattr(sys, "frozen", False) else None
UNUSED_SECONDS = 60 * 86_400
_CHECKSUM_BYTES = hashlib.sha256().digest_size


class KernelCache:
    """One kernel's files. numba calls `load_overload` before it compiles, and `save_overload` after."""

    def __init__(self, kernel: Any) -> None:
        self._kernel = kernel

    @cached_property
    def folder(self) -> Path:
        return cache_folder() / "kernels" / f"{self._kernel.__name__}-{code_stamp(self._kernel)}"

    def own_file(self, signature: Signature) -> Path:
        """Where the code that this process would compile belongs."""
        return self.folder / f"{signature_stamp(signature)}.{usable_targets()[0]}.kernel"

    def holds(self, signature: Signature) -> bool:
        return any(map(_read, self._files(signature_stamp(signature))))

    def signatures(self) -> set[Signature]:
        """The signatures whose code can be loaded."""
        found = set()
        for content in filter(None, map(_read, self._files("*"))):
            with suppress(Exception):  # It may name a class that has gone.
                found.add(pickle.loads(content)[0])
        return set(filter(self.holds, found))

    def load_overload(self, signature: Signature, context: Any) -> Any:
        for path in self._files(signature_stamp(signature)):
            if content := _read(path):
                try:
                    context.refresh()
                    compiled = CompileResult._rebuild(context, *pickle.loads(content)[1])
                except Exception:
                    log.warning("%s could not be loaded, and is compiled again", path, exc_info=True)
                    continue
                with suppress(OSError):
                    os.utime(self.folder)
                return compiled
        return None

    def save_overload(self, signature: Signature, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:
            raise TypeError(f"{self._kernel.__name__} uses a large global array. Pass it as an argument.")
        content = dumps((signature, compiled._reduce()))
        draft = self.folder / f"{uuid.uuid4().hex[:8]}.tmp"
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(hashlib.sha256(content).digest() + content)
            draft.replace(self.own_file(signature))
        except OSError as error:  # The code still runs in this process.
            log.warning("Compiled code could not be kept: %s", error)
            with suppress(OSError):
                draft.unlink()
        _remove_unused(self.folder.parent)

    def _files(self, signature: str) -> list[Path]:
        folders = [SHIPPED / self.folder.name, self.folder] if SHIPPED else [self.folder]
        names = [f"{signature}.{target}.kernel" for target in usable_targets()]
        return [path for name in names for folder in folders for path in folder.glob(name)]


def _read(path: Path) -> bytes | None:
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    content = stored[_CHECKSUM_BYTES:]
    return content if hashlib.sha256(content).digest() == stored[:_CHECKSUM_BYTES] else None


def _remove_unused(kernels: Path) -> None:
    with suppress(OSError):
        for folder in list(kernels.iterdir()):
            if time.time() - folder.stat().st_mtime > UNUSED_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)
