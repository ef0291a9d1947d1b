"""What is tried, on invented data. Each runs in a process of its own, and returns what it found.

The window shows a finding in the planner's language and reports it in English, so each is a `sentence`.
"""

import importlib
import os
import sys
import tempfile
from pathlib import Path

import platformdirs

from core.cache_folder import chosen_cache_folder, try_writing_in
from core.io.safe_write import replacing
from core.language import ENGLISH, in_language, marked, tr
from core.model import InputError, Issue
from core.model.bilingual import bilingual, sentence
from core.solvers.processes.cpp_runtime import LEAST_VERSION, newest_runtime
from core.user_folder import user_folder


def child_process() -> str:
    import numpy as np  # On Windows this is where a child would hang.

    _require(
        "PySide6.QtCore" not in sys.modules, marked("It has loaded Qt, which may clash with the solvers.")
    )
    return sentence(marked("It starts and answers, with numpy {version}."), version=np.__version__)


def cpp_runtime() -> str:
    (major, minor), _ = newest_runtime() or ((0, 0), None)
    version = f"{major}.{minor}"
    _require(major > 0, marked("It is not installed."))
    _require((major, minor) >= LEAST_VERSION, marked("Version {version} is too old."), version=version)
    return sentence(marked("Version {version}."), version=version)


def search() -> str:
    from core.solvers.kernel import KERNELS
    from core.solvers.kernel.prepare import PREPARING
    from core.solvers.solve import solve
    from core.solvers.warm_up import ONE_ITERATION, ONE_ORDER, modules_under

    if getattr(sys, "frozen", False):
        for module in modules_under("core.solvers.search"):
            importlib.import_module(module)
        missing = [kernel.__name__ for kernel in KERNELS if not kernel._cache.signatures()]
        _require(
            not missing, marked("Compiled code is missing or damaged: {names}."), names=", ".join(missing)
        )
    notes: list[str] = []
    result = solve(ONE_ORDER, ONE_ITERATION, lambda update: notes.append(update.note))
    _require(
        result.has_plan and any(kernel.overloads for kernel in KERNELS), marked("The search did not run.")
    )
    if tr(PREPARING) in notes:
        return sentence(marked("It runs, and was compiled just now."))
    return sentence(marked("It runs, with nothing to compile."))


def cp_sat() -> str:
    import ortools
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    starts = [model.new_int_var(0, 9, "") for _ in range(3)]
    model.add_no_overlap(model.new_fixed_size_interval_var(start, 2, "") for start in starts)
    model.minimize(sum(starts))
    solver.parameters.num_workers = 2
    is_right = solver.solve(model) == cp_model.OPTIMAL and solver.objective_value == 0 + 2 + 4
    _require(is_right, marked("It gave a wrong answer."))
    return sentence(marked("OR-Tools {version} proves a small plan."), version=ortools.__version__)


def workbook() -> str:
    from core.io.files import read_valid_project, write_blank_template

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, in_language(ENGLISH):
        write_blank_template(path := Path(folder, "trial.xlsx"))
        read_valid_project(path)
    return sentence(marked("A workbook can be written and read again."))


def settings_folder() -> str:
    return _save_in(user_folder())


def cache_folder() -> str:
    return _save_in(chosen_cache_folder())


def documents_folder() -> str:
    folder = platformdirs.user_documents_path()
    return _save_in(folder) if folder.is_dir() else sentence(marked("There is no such folder."))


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
        if reason := getattr(cause, "strerror", None):
            fault = bilingual(lambda: tr("Nothing can be saved there ({reason}).", reason=tr(reason)))
        else:
            fault = sentence(marked("Nothing can be saved there."))
        raise InputError(Issue("", fault)) from None
    return sentence(marked("A file can be saved there."))


def _require(condition: bool, fault: str, /, **values: object) -> None:
    """`fault` is a marked text."""
    if not condition:
        raise InputError(Issue("", sentence(fault, **values), ""))
