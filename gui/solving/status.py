"""The state of planning, in a sentence."""

import math

from core.io import plan_words
from core.language import tr
from core.model import ShopProblem
from core.model.time import SECONDS_PER, duration_text
from gui.document import Document
from gui.solving.runner import SolveRunner
from gui.wording import valid_plan_sentence

LONG_NOTE = 50  # Characters. Such a note explains a wait, during which the solver's clock stands still.


def status_text(document: Document, runner: SolveRunner) -> str:
    if document.is_solving:
        return _while_solving(document, runner)
    result = document.result
    if result is None and isinstance(document.problem, ShopProblem) and not document.problem.jobs:
        # Translators: Machines, Routings and Orders are the names of pages, and Plan is a button.
        return tr("Fill in Machines, then Routings, then Orders, and press Plan. Or import a spreadsheet.")
    if result is None:
        return tr("There is no plan yet.")
    if document.is_stale:
        return tr("The plan is out of date.")
    if not result.has_plan:
        return result.message or tr("No plan was found.")
    return plan_words.status_text(result) if result.broken_rules else valid_plan_sentence(result)


def _while_solving(document: Document, runner: SolveRunner) -> str:
    if runner.is_stopping:
        return tr("Stopping…")
    doing = runner.note or (
        tr("Improving the plan.") if document.has_live_plan else tr("Looking for a plan.")
    )
    unit = "s" if runner.seconds_left < 120 else "min"
    seconds = math.ceil(runner.seconds_left / SECONDS_PER[unit]) * SECONDS_PER[unit]
    left = tr("At most {duration} left.", duration=duration_text(seconds, unit))
    return f"{doing} {left}" if seconds and len(doing) < LONG_NOTE else doing
