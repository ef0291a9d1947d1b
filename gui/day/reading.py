"""Reads a list of progress, asking about whatever it leaves open."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.io.importing.options import Choice, ImportOptions
from core.io.progress.rows import OpenQuestions, ProgressList, read_progress_list
from core.language import tr
from core.model import InputError, ShopProblem
from gui.background import run_with_progress
from gui.messages import choose, show_error

MOST_ANSWERS = 4


def read_progress_file(
    parent: QWidget, path: Path, problem: ShopProblem, now: int, choices: tuple[Choice, ...] = ()
) -> ProgressList | None:
    """None if the planner gives up, or has been told why it cannot be read."""
    options = ImportOptions(choices=choices)
    try:
        return run_with_progress(
            parent,
            tr("Reading {file}…", file=path.name),
            lambda monitor: read_progress_list(path, problem, now, options, monitor),
        )
    except OpenQuestions as error:
        question = error.questions[0]
        buttons = {
            value: text.replace("&", "&&") for value, text in list(question.answers.items())[:MOST_ANSWERS]
        }
        if (answer := choose(parent, question.text, [question.place], buttons)) is None:
            return None
        return read_progress_file(parent, path, problem, now, (*choices, question.choice(answer)))
    except InputError as error:
        show_error(parent, tr("The progress in '{file}' cannot be read.", file=path.name), error)
        return None
