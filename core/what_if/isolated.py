"""`replan_after` in a process of its own, for the window."""

from core.model import Result, ShopProblem, ShopSchedule
from core.solvers.processes.child import Child, ChildDied, Link
from core.solvers.processes.isolated_solve import (
    SECONDS_TO_OBEY_STOP,
    give_way_to_window,
    patience_for,
    solve_isolated,
)
from core.solvers.processes.pulse import signs_of_life
from core.solvers.processes.watch import Watch
from core.solvers.settings import OnProgress, Settings, Stop
from core.what_if.budget import Budget
from core.what_if.comparing import Comparison, Side
from core.what_if.events import replan_after

SECONDS_FOR_BASELINE = 10  # It is sent right after the plan.


def replan_isolated(
    baseline: ShopProblem, changed: ShopProblem, settings: Settings, on_progress: OnProgress, stop: Stop
) -> Comparison:
    """If the process dies or hangs, the changed side has its last plan, and the baseline has none."""
    watch = Watch(changed, settings, on_progress, stop)
    without = None
    try:
        with Child(f"{__name__}:_serve", baseline, changed, settings.start_from or (), settings) as child:
            result = watch.result_from(child, patience_for(changed), SECONDS_TO_OBEY_STOP)
            without = None if result is watch.best else child.receive(SECONDS_FOR_BASELINE)
    except ChildDied as error:
        if watch.has_begun_solving:
            result = watch.result_after(error)
        else:
            result = solve_isolated(changed, settings, on_progress, stop)
    without = without or Result(status="unknown", time_unit=baseline.time_unit)
    return Comparison(Side(baseline, without), Side(changed, result))


def _serve(
    link: Link, baseline: ShopProblem, changed: ShopProblem, plan: ShopSchedule, settings: Settings
) -> None:
    from core.solvers.solve import solve  # The caller's process need not load the solvers.

    give_way_to_window()
    with signs_of_life(link) as stop:
        comparison = replan_after(baseline, changed, plan, Budget(settings, link.send, stop, solve))
    link.send(comparison.changed.result)
    link.send(comparison.baseline.result)
