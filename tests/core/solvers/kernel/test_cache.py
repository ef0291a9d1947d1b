import os
import pickle
import tempfile
import time
from collections import namedtuple
from pathlib import Path

import numba
import pytest

from core.cache_folder import cache_folder
from core.solvers.kernel import processor
from core.solvers.kernel.stamp import code_stamp, signature_stamp

DAY = 86_400
EXTENSION = """
import numba

def scaled(number): ...

@numba.extending.overload(scaled)
def _implement(number):
    return lambda number: number * {factor}

@numba.njit
def answer(number):
    return scaled(number) + 1
"""


def call(kernel):
    """The answer for 10, and whether it had to be compiled."""
    return kernel(10), bool(kernel._cache_misses)


def test_versions_lie_side_by_side_and_none_gets_the_other_s_code(launch):
    assert [call(launch(factor)) for factor in (2, 3, 2, 3)] == [
        (21, True),
        (31, True),
        (21, False),
        (31, False),
    ]


@pytest.mark.parametrize(
    "damage",
    [lambda data: bytes(len(data)), lambda data: b"", lambda data: data[:900] + bytes(64) + data[964:]],
    ids=["zeroed", "empty", "hole"],
)
def test_a_damaged_file_is_compiled_again_and_mended(launch, cache, damage):
    call(launch())
    (file,) = cache.rglob("*.kernel")
    file.write_bytes(damage(file.read_bytes()))
    assert [call(launch()), call(launch())] == [(21, True), (21, False)]


def test_code_that_is_whole_but_does_not_load_is_compiled_again(launch, monkeypatch):
    call(launch())
    monkeypatch.setattr("core.solvers.kernel.cache.pickle", pickle.Unpickler)  # It has no `loads`.
    assert call(launch()) == (21, True)


def test_a_kernel_runs_though_its_code_cannot_be_kept(launch, cache):
    cache.mkdir()
    (cache / "kernels").touch()
    assert call(launch()) == (21, True)


def test_only_long_unused_versions_are_removed(launch):
    folders = {}
    for factor in (2, 3):
        call(kernel := launch(factor))
        folders[factor] = kernel._cache.folder
    for folder in folders.values():
        os.utime(folder, (time.time() - 100 * DAY,) * 2)
    call(launch(2))
    call(launch(4))
    assert [folder.exists() for folder in folders.values()] == [True, False]


def test_shipped_code_is_used_only_on_a_processor_of_its_level(launch, cache, tmp_path, monkeypatch):
    call(launch())
    (file,) = cache.rglob("*.kernel")
    file.rename(file.with_name(f"{file.name.partition('.')[0]}.wide.kernel"))
    monkeypatch.setattr("core.solvers.kernel.cache.SHIPPED", (cache / "kernels").rename(tmp_path / "shipped"))
    monkeypatch.setattr("core.solvers.kernel.cache.usable_targets", processor.usable_targets.__wrapped__)
    monkeypatch.setattr(processor, "LEVELS", {"wide": ("vectors",)})
    monkeypatch.setattr(processor, "_host_features", lambda: {"vectors"})
    assert call(launch()) == (21, False)
    monkeypatch.setattr(processor, "_host_features", set)
    assert call(launch()) == (21, True)


def test_the_stamp_follows_an_extension_of_numba_to_the_code_that_implements_it():
    stamps = set()
    for factor in (2, 3, 3):
        module = {"__name__": "extension"}
        exec(EXTENSION.format(factor=factor), module)
        stamps.add(code_stamp(module["answer"]))
    assert len(stamps) == 2


def test_fields_in_another_order_make_another_signature():
    one, other = (namedtuple("Pair", fields)(1, 2) for fields in ("low high", "high low"))
    assert signature_stamp((numba.typeof(one),)) != signature_stamp((numba.typeof(other),))


def test_a_folder_that_refuses_writes_is_tried_once_and_replaced(cache, tmp_path, monkeypatch):
    """As on Windows, where it passes `os.access`, and `tempfile` would try name after name."""
    tries = []

    def refuse(path, *_, **__):
        tries.append(path)
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: pytest.fail("This hangs on Windows."))
    monkeypatch.setattr(Path, "write_bytes", refuse)
    folder = cache_folder()
    assert len(tries) == 1
    assert folder != cache and folder.is_dir()
    assert os.environ["LINEWRIGHT_CACHE"] == str(folder)
