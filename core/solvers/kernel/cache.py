"""Where compiled code is kept, and when it is out of date.

numba's own rule looks only at the file of the function itself, so it misses a change in a function that it
calls, and in a frozen build its folder varies with the launch folder.
"""

import hashlib
import importlib.util
import os
import re
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, Self

import platformdirs

_SOLVER_IMPORT = re.compile(rb"^from (core\.solvers[\w.]*) import", re.MULTILINE)


@cache
def cache_folder() -> Path:
    """LINEWRIGHT_CACHE if set, else the user's cache folder, else a new temporary one."""
    chosen = os.environ.get("LINEWRIGHT_CACHE") or platformdirs.user_cache_dir("Linewright", appauthor=False)
    try:
        Path(chosen).mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=chosen).close()
    except OSError:
        chosen = os.environ["LINEWRIGHT_CACHE"] = tempfile.mkdtemp(
            prefix="linewright-"
        )  # Children inherit it.
    return Path(chosen) / ("kernels-bundle" if getattr(sys, "frozen", False) else "kernels")


@cache
def source_stamp(module: str) -> str:
    """Changes with the module, and with any module of compiled code or constants that it draws on."""
    if getattr(sys, "frozen", False):
        program = Path(sys.prefix, "base_library.zip").stat()  # Of this build, whichever program runs.
        return f"{program.st_size}-{int(program.st_mtime)}"
    sources: dict[str, bytes] = {}
    pending = [module]
    while pending:
        name = pending.pop()
        if name in sources:
            continue
        spec = importlib.util.find_spec(name)
        source = Path(spec.origin).read_bytes() if spec and spec.origin else b""
        is_compiled = name == module or b"core.solvers.kernel" in source
        sources[name] = source if is_compiled or name.count(".") > 2 or name.endswith(".instance") else b""
        pending += [found.decode() for found in _SOLVER_IMPORT.findall(source)] if is_compiled else []
    return hashlib.sha256(b"".join(sources[name] for name in sorted(sources))).hexdigest()


class KernelCache:
    """The interface that numba asks of a cache locator."""

    def __init__(self, function: Callable[..., Any], source_file: str) -> None:
        self._module = function.__module__
        self._py_file = source_file

    @classmethod
    def from_function(cls, function: Callable[..., Any], source_file: str) -> Self:
        return cls(function, source_file)

    def get_cache_path(self) -> str:
        return str(cache_folder() / self._module.removeprefix("core.solvers."))

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> str:
        return source_stamp(self._module)

    def get_disambiguator(self) -> str:
        return "0"
