"""Why is there no plan? The answer comes with the nearest plan, which can be taken."""

from itertools import count

from msgspec.structs import replace

from core.language import joined, tr, tr_as, tr_count
from core.missing.making import short_and_makeable
from core.model import InputError, Project, Scenario, ShopProblem
from core.model.sequences import sequences
from core.replan.scenarios import with_scenario
from core.solvers.bounds.shortfalls import NOT_ENOUGH, shortfalls
from gui.advice.missing_dialog import make_what_is_missing
from gui.messages import choose, show_notice
from gui.replan.answers import offer_plans, work_out
from gui.window.planning import is_ready_to_plan, start_planning
from gui.window.project_window import ProjectWindow


def name_conflicting_wishes(window: ProjectWindow) -> None:
    """After planning has found no plan. Pins and locked queues are the planner's own, and so are named."""
    problem, runner = window.document.problem, window.session.runner
    if not isinstance(problem, ShopProblem) or not runner.found_no_plan or window.document.is_solving:
        return
    has_wishes = sequences(problem) or any(job.pins or job.lot_pins for job in problem.jobs)
    if has_wishes and not shortfalls(problem):
        explain_no_plan(window)


def explain_no_plan(window: ProjectWindow) -> None:
    from core.replan.why_no_plan.words import diagnosis_lines

    if not is_ready_to_plan(window) or _deals_with_shortfalls(window):
        return
    problem = window.document.problem
    if not (
        found := work_out(
            window, tr("Looking for the conflict…"), "replan.why_no_plan.diagnosis:why_no_plan", problem
        )
    ):
        return
    diagnosis = found[0]
    title, *rest = diagnosis_lines(diagnosis)
    paragraphs = "\n".join(rest).strip().split("\n\n") if rest else []
    if diagnosis.result.has_plan:
        take = tr("Make these changes") if diagnosis.changes else tr("Use that plan")
        others = (Scenario(each.changes[0], each.problem, each.result) for each in diagnosis.alternatives)
        offer_plans(
            window,
            title,
            paragraphs,
            take,
            # Translators: the name of a scenario: the plan that needs the smallest change to the rules.
            Scenario(tr("Nearest plan"), diagnosis.problem, diagnosis.result),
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
    lines, choices = ["\n".join(map(str, short))], {}
    if makeable := joined(short_and_makeable(problem)):
        lines.append(tr("The shop has a routing to make: {materials}.", materials=makeable))
        choices["make"] = tr("Make what is missing")
    name = _name_for_every_order(document.project)
    try:
        smaller, left_out = with_enough_material(problem)
    except InputError as error:
        lines.append(error.issues[0].message)
    else:
        lines += [
            # Translators: there is enough material if these orders are left out.
            tr_count(
                "There is enough without {count} order: {orders}.",
                "There is enough without {count} orders: {orders}.",
                len(left_out),
                orders=joined(left_out),
            ),
            tr("If you plan the other orders, the present data is kept as the scenario '{name}'.", name=name),
        ]
        choices["plan_others"] = tr("Plan the other orders")
    # Translators: a button. It finds which material must be obtained, and by which date.
    choices["search"] = tr("Find what to get by when")
    answer = choose(window, tr(NOT_ENOUGH), lines, choices, cancel=tr_as("verb", "Close"))
    if answer == "make":
        make_what_is_missing(window)
    elif answer == "plan_others":
        project = with_scenario(document.project, Scenario(name, problem, None))
        document.change(choices[answer], replace(project, problem=smaller), document.planned_problem)
        start_planning(window)
    return answer != "search"


def _name_for_every_order(project: Project) -> str:
    """A name that no scenario has, since an earlier one may hold other orders that were left out."""
    taken = {scenario.name for scenario in project.scenarios}
    # Translators: the name of a scenario that still has the orders which lack material.
    first = tr("With every order")
    names = (first if number == 1 else f"{first} {number}" for number in count(1))
    return next(name for name in names if name not in taken)
