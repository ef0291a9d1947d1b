import importlib
import os
import sys

import pytest

from core.cache_folder import cache_folder

PARTS = """
from core.solvers.kernel import inner
import tiny_constants

@inner
def scaled(number):
    return number * tiny_constants.FACTOR
"""
KERNEL = """
from core.solvers.kernel import kernel
from tiny_parts import scaled

@kernel
def answer(number):
    return scaled(number) + 1
"""


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("LINEWRIGHT_CACHE", str(tmp_path / "cache"))
    cache_folder.cache_clear()
    yield tmp_path / "cache"
    cache_folder.cache_clear()


@pytest.fixture
def launch(tmp_path, monkeypatch, cache):
    """Gives a kernel for `number * factor + 1`, as a newly started program would import it."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr("core.solvers.kernel.KERNELS", [])

    def launch(factor=2):
        for name, text in (("constants", f"FACTOR = {factor}"), ("parts", PARTS), ("kernel", KERNEL)):
            (tmp_path / f"tiny_{name}.py").write_text(text, encoding="utf-8")
            sys.modules.pop(f"tiny_{name}", None)
        importlib.invalidate_caches()
        return importlib.import_module("tiny_kernel").answer

    return launch
