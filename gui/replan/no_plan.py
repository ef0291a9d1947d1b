"""Why is there no plan? The answer comes with the nearest plan, which can be taken."""

from itertools import count

from msgspec.structs import replace

from core.io.plan_words import count_text
from core.missing.making import short_and_makeable
from core.model import InputError, Scenario, ShopProblem
from core.model.sequences import sequences
from core.replan.scenarios import with_scenario
from core.solvers.bounds.shortfalls import NOT_ENOUGH, shortfalls
from gui.advice.missing_dialog import TITLE as MAKE
from gui.advice.missing_dialog import make_what_is_missing
from gui.messages import ask, show_notice
from gui.replan.answers import offer_plans, work_out
from gui.window.planning import is_ready_to_plan, start_planning
from gui.window.project_window import ProjectWindow

PLAN_OTHERS, WHAT_TO_GET = "Plan the other orders", "Find what to get by when"
WITH_EVERY_ORDER = "With every order"


def name_conflicting_wishes(window: ProjectWindow) -> None:
    """After planning has found no plan. Pins and locked queues are the planner's own, and so are named."""
    problem, runner = window.document.problem, window.session.runner
    if not isinstance(problem, ShopProblem) or not runner.found_no_plan or window.document.is_solving:
        return
    has_wishes = sequences(problem) or any(job.pins or job.lot_pins for job in problem.jobs)
    if has_wishes and not runner.trouble.startswith(NOT_ENOUGH):
        explain_no_plan(window)


def explain_no_plan(window: ProjectWindow) -> None:
    from core.replan.why_no_plan.words import diagnosis_lines

    if not is_ready_to_plan(window) or _deals_with_shortfalls(window):
        return
    problem = window.document.problem
    if not (
        found := work_out(
            window, "Looking for the conflict…", "replan.why_no_plan.diagnosis:why_no_plan", problem
        )
    ):
        return
    diagnosis = found[0]
    title, *rest = diagnosis_lines(diagnosis)
    paragraphs = "\n".join(rest).strip().split("\n\n") if rest else []
    if diagnosis.result.has_plan:
        take = "Make these changes" if diagnosis.changes else "Use that plan"
        others = (
            Scenario(each.changes[0].rstrip("."), each.problem, each.result)
            for each in diagnosis.alternatives
        )
        offer_plans(
            window,
            title,
            paragraphs,
            take,
            Scenario("Nearest plan", diagnosis.problem, diagnosis.result),
            *others,
        )
    else:
        show_notice(window, title, paragraphs)


def _deals_with_shortfalls(window: ProjectWindow) -> bool:
    """It takes no search. False if there are none, or if the planner wants the search all the same."""
    from core.replan.why_no_plan.other_orders import with_enough_material

    document, problem = window.document, window.document.problem
    if not isinstance(problem, ShopProblem) or not (short := shortfalls(problem)):
        return False
    lines, choices = ["\n".join(map(str, short))], []
    if makeable := ", ".join(short_and_makeable(problem)):
        lines.append(f"The shop has a routing to make: {makeable}.")
        choices.append(MAKE)
    taken = {scenario.name for scenario in document.project.scenarios}  # One may hold orders left out before.
    names = (WITH_EVERY_ORDER if number == 1 else f"{WITH_EVERY_ORDER} {number}" for number in count(1))
    name = next(each for each in names if each not in taken)
    try:
        smaller, left_out = with_enough_material(problem)
    except InputError as error:
        lines.append(error.issues[0].message)
    else:
        lines.append(f"There is enough without {count_text(len(left_out), 'order')}: {', '.join(left_out)}.")
        lines.append(f"If you plan the other orders, the present data is kept as the scenario '{name}'.")
        choices.append(PLAN_OTHERS)
    answer = ask(window, NOT_ENOUGH, lines, *choices, WHAT_TO_GET, cancel="Close")
    if answer == MAKE:
        make_what_is_missing(window)
    elif answer == PLAN_OTHERS:
        project = with_scenario(document.project, Scenario(name, problem, None))
        document.change(PLAN_OTHERS, replace(project, problem=smaller), document.planned_problem)
        start_planning(window)
    return answer != WHAT_TO_GET
