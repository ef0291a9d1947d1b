"""What a shop asks for beyond a paper's problem, in words. Rules that cannot bind do not count."""

from collections.abc import Callable, Iterator

from core.language import format_number, joined, marked_as, tr, tr_as
from core.model import MixProblem, Problem, ShopProblem
from core.model.features import FORMAT_1_RULES, PROGRESS, unhandled
from core.model.shop import Idle

Lacks = Callable[[ShopProblem], Iterator[str]]

MOST_CONSTRAINTS = 500_000  # A larger integer model takes gigabytes, and finds no plan.
_IDLE_WORDS: dict[Idle, str] = {
    "allowed": marked_as("rule", "machines that may stand idle"),
    "not_between": marked_as("rule", "machines that may start late but not stand idle between orders"),
    "never": marked_as("rule", "machines that may never stand idle"),
}


def for_shops(measure: str, *tests: Lacks) -> Callable[[Problem], list[str]]:
    """The `lacks` of a method that minimises `measure`, and has no rule that the five papers all lack."""

    def lacks(problem: Problem) -> list[str]:
        if isinstance(problem, MixProblem):
            return [tr_as("rule", "product-mix problems")]
        found = (words for test in (_beyond_every_paper, *tests) for words in test(problem))
        return [*_other_goals(problem, measure), *found]

    return lacks


def one_operation(problem: ShopProblem) -> Iterator[str]:
    if any(len(problem.operations_of(job)) > 1 for job in problem.jobs):
        yield tr_as("rule", "orders with more than one operation")
    else:
        yield from flow_shop(problem)


def flow_shop(problem: ShopProblem) -> Iterator[str]:
    """Every order passes the same stages, and may use any machine of each."""
    routes = {
        tuple(frozenset(option.machine for option in step.options) for step in problem.operations_of(job))
        for job in problem.jobs
    }
    if len(routes) > 1:
        yield tr_as("rule", "orders that differ in their stages or in the machines they can use")
    elif any(sum(map(len, route)) > len(frozenset().union(*route)) for route in routes):
        yield tr_as("rule", "machines that serve more than one stage")
    if problem.rules.same_order and any(len(route) > 1 for route in routes):
        yield tr_as("rule", "the same sequence on every machine (same_order)")


def only_idle(wanted: Idle) -> Lacks:
    def lacks(problem: ShopProblem) -> Iterator[str]:
        used = _used_machines(problem)
        for idle in sorted({machine.idle for machine in problem.machines if machine.id in used} - {wanted}):
            # Translators: idle and {value} are a key and its value in a file. Keep the word idle.
            need = tr_as("rule", "it needs idle '{value}' on every machine", value=wanted)
            yield f"{tr(_IDLE_WORDS[idle])} ({need})"

    return lacks


def no_changeovers(problem: ShopProblem) -> Iterator[str]:
    if any(any(row) for table in problem.changeovers for row in (table.initial, *table.matrix)):
        yield tr_as("rule", "changeovers")


def no_max_makespan(problem: ShopProblem) -> Iterator[str]:
    if problem.rules.max_makespan is not None:
        yield tr_as("rule", "a latest finish (max_makespan)")


def at_most(limit: int, words: str, count: Callable[[ShopProblem], int]) -> Lacks:
    """`words` is a marked text with the placeholders {size} and {most}."""

    def lacks(problem: ShopProblem) -> Iterator[str]:
        if (size := count(problem)) > limit:
            yield tr(words, size=format_number(size), most=format_number(limit))

    return lacks


def model_of(constraints: Callable[[ShopProblem], int]) -> Lacks:
    words = marked_as("rule", "a problem this large ({size} constraints; its limit is {most})")
    return at_most(MOST_CONSTRAINTS, words, constraints)


def _other_goals(problem: ShopProblem, measure: str) -> Iterator[str]:
    used = dict.fromkeys(name for level in problem.objective for name, weight in level.items() if weight)
    if others := [name for name in used if name != measure]:
        yield tr_as(
            "rule", "the goal {goals} (it minimises {goal} alone)", goals=joined(others), goal=measure
        )
    elif not (problem.objective and problem.objective[0].get(measure)):
        yield tr_as("rule", "a first goal with no weight (it minimises {goal} alone)", goal=measure)


def _beyond_every_paper(problem: ShopProblem) -> Iterator[str]:
    """Each rule of format 1 is judged here or by the paper's own tests. Any later rule is refused."""
    yield from (tr(feature.words) for feature in unhandled(problem, FORMAT_1_RULES | {PROGRESS}))
    used, jobs = _used_machines(problem), problem.jobs
    machines = [machine for machine in problem.machines if machine.id in used]
    routes = [problem.operations_of(job) for job in jobs]
    rules = {
        marked_as("rule", "shifts (calendar)"): any(machine.calendar for machine in machines),
        marked_as("rule", "downtime"): any(machine.downtime for machine in machines),
        marked_as("rule", "release dates"): any(job.release > 0 for job in jobs),
        marked_as("rule", "deadlines"): any(job.deadline is not None for job in jobs),
        marked_as("rule", "orders that wait for others (after)"): any(job.after for job in jobs),
        marked_as("rule", "pins"): any(job.pins for job in jobs),
        marked_as("rule", "waits between operations (wait_after)"): any(
            s.wait_after for route in routes for s in route[:-1]
        ),
        marked_as("rule", "shared resources (needs)"): any(
            any(step.needs.values()) for route in routes for step in route
        ),
        marked_as("rule", "work already begun (progress)"): problem.progress is not None,
    }
    yield from (tr(words) for words, is_used in rules.items() if is_used)


def _used_machines(problem: ShopProblem) -> set[str]:
    steps = (step for job in problem.jobs for step in problem.operations_of(job))
    return {option.machine for step in steps for option in step.options}
