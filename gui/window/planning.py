"""Starting a solve, and what is asked before one starts or its plan goes out."""

from typing import Literal

from msgspec.structs import replace

from core.language import tr, tr_count
from core.model import InputError, ShopProblem
from gui.day.publishing import calm_against_published
from gui.messages import ask, show_error
from gui.window.project_window import ProjectWindow


def is_ready_to_plan(window: ProjectWindow) -> bool:
    """If it is not, this says why and goes to the first issue."""
    window.finish_typing()
    if issues := window.document.issues:
        title = tr_count(
            "The data has {count} issue. Correct it first.",
            "The data has {count} issues. Correct them first.",
            len(issues),
        )
        show_error(window, title, InputError(issues))
        window.workspace.show_panel("issues")
        window.workspace.go_to(issues[0])
    return not issues


def start_planning(window: ProjectWindow, before: ShopProblem | None = None) -> None:
    """`before` is the shop as it was before an event, whose cost is then worked out too."""
    workspace = window.workspace
    if workspace.pages.currentWidget() is workspace.editors:
        workspace.show_page("chart")
    if workspace.bottom.currentWidget() is workspace.panels["issues"]:
        workspace.show_first_tab()
    before = _keep_moves(window, before)
    calm_against_published(window.document)
    window.session.runner.start(workspace.solver.settings(), baseline=before and _baseline(window, before))


def _keep_moves(window: ProjectWindow, before: ShopProblem | None) -> ShopProblem | None:
    """Pins what the planner has moved by hand, as an undo step. `before` comes back with those pins too."""
    from core.solvers.adjust.pins import with_pins  # The start page needs no placer.
    from gui.hand_moves import moves_to_keep

    document, moves = window.document, moves_to_keep(window.document)
    problem, planned = document.problem, document.planned_problem
    if moves.pins and isinstance(problem, ShopProblem) and isinstance(planned, ShopProblem):
        planned = with_pins(planned, moves.pins)
        problem = with_pins(problem, moves.pins) if document.is_stale else planned
        document.change(tr("Pin the moves"), replace(document.project, problem=problem), planned)
    window.workspace.plan_view.say_after_planning(moves.text)
    return before and with_pins(before, moves.pins)


def _baseline(window: ProjectWindow, before: ShopProblem) -> ShopProblem | None:
    from core.what_if.events import without_events

    changed = window.document.problem
    if not isinstance(changed, ShopProblem) or window.document.result is None:
        return None
    baseline = without_events(changed, before)
    if len(changed.jobs) == len(before.jobs) + 1 and changed.jobs[:-1] == before.jobs:
        baseline = replace(baseline, jobs=before.jobs)
    return None if baseline == changed else baseline


def accepts_stale_plan(window: ProjectWindow, use: Literal["print", "export", "hand_out"]) -> bool:
    lines = [tr("The data has changed since the plan was made. Plan again to include the changes.")]
    anyway = {
        "print": tr("Print it anyway"),
        "export": tr("Export it anyway"),
        "hand_out": tr("Hand it out anyway"),
    }
    return not window.document.is_stale or ask(window, tr("This plan is out of date."), lines, anyway[use])
