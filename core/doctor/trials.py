"""What is tried, on invented data. Each runs in a process of its own, and returns what it found."""

import importlib
import os
import sys
import tempfile
from pathlib import Path

import platformdirs

from core.io.safe_write import replacing
from core.model import InputError, Issue
from core.solvers.cache_folder import chosen_cache_folder, try_writing_in
from core.solvers.processes.cpp_runtime import LEAST_VERSION, newest_runtime
from core.user_folder import user_folder


def child_process() -> str:
    import numpy as np  # On Windows this is where a child would hang.

    _require("PySide6.QtCore" not in sys.modules, "It has loaded Qt, which may clash with the solvers.")
    return f"It starts and answers, with numpy {np.__version__}."


def cpp_runtime() -> str:
    (major, minor), _ = newest_runtime() or ((0, 0), None)
    _require(major > 0, "It is not installed.")
    _require((major, minor) >= LEAST_VERSION, f"Version {major}.{minor} is too old.")
    return f"Version {major}.{minor}."


def search() -> str:
    from core.solvers.kernel import KERNELS
    from core.solvers.kernel.prepare import PREPARING
    from core.solvers.solve import solve
    from core.solvers.warm_up import ONE_ITERATION, ONE_ORDER, modules_under

    if getattr(sys, "frozen", False):
        for module in modules_under("core.solvers.search"):
            importlib.import_module(module)
        missing = [kernel.__name__ for kernel in KERNELS if not kernel._cache.signatures()]
        _require(not missing, f"Compiled code is missing or damaged: {', '.join(missing)}.")
    notes: list[str] = []
    result = solve(ONE_ORDER, ONE_ITERATION, lambda update: notes.append(update.note))
    _require(result.has_plan and any(kernel.overloads for kernel in KERNELS), "The search did not run.")
    return (
        "It runs, and was compiled just now." if PREPARING in notes else "It runs, with nothing to compile."
    )


def cp_sat() -> str:
    import ortools
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    starts = [model.new_int_var(0, 9, "") for _ in range(3)]
    model.add_no_overlap(model.new_fixed_size_interval_var(start, 2, "") for start in starts)
    model.minimize(sum(starts))
    solver.parameters.num_workers = 2
    is_right = solver.solve(model) == cp_model.OPTIMAL and solver.objective_value == 0 + 2 + 4
    _require(is_right, "It gave a wrong answer.")
    return f"OR-Tools {ortools.__version__} proves a small plan."


def workbook() -> str:
    from core.io.files import read_valid_project, write_blank_template

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        write_blank_template(path := Path(folder, "trial.xlsx"))
        read_valid_project(path)
    return "One is written and read again."


def settings_folder() -> str:
    return _save_in(user_folder())


def cache_folder() -> str:
    return _save_in(chosen_cache_folder())


def documents_folder() -> str:
    folder = platformdirs.user_documents_path()
    return _save_in(folder) if folder.is_dir() else "There is none."


def _save_in(folder: Path) -> str:
    """Faults are given without the path, which may hold the names of people or customers."""
    path = folder / f"linewright-trial-{os.getpid()}.tmp"
    try:
        try_writing_in(folder)
        with replacing(path) as stream:
            stream.write(b"trial")
        path.unlink()
    except (OSError, InputError) as error:
        cause = error if isinstance(error, OSError) else error.__cause__
        _require(False, f"Nothing can be saved there ({getattr(cause, 'strerror', 'refused')}).")
    return "A file can be saved there."


def _require(condition: bool, fault: str) -> None:
    if not condition:
        raise InputError(Issue("", fault, ""))
