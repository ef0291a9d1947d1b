import random
import threading

import psutil
import pytest

from core.solvers.exact.driver import TOO_LARGE, earns_core, run_exact
from core.solvers.run import Run
from core.solvers.settings import Settings
from tests.support.cases import case, job, large, shop
from tests.support.exact import solve_exactly


@pytest.fixture(autouse=True)
def no_process_left():
    before = psutil.Process().children()
    yield
    assert psutil.Process().children() == before


def hard_shop():
    """A job shop in which a plan is found at once, and a proof takes hours."""
    rng, machines = random.Random(1), [f"M{number}" for number in range(15)]
    routes = ([{machine: rng.randint(1, 99)} for machine in rng.sample(machines, 15)] for _ in range(20))
    return shop([job(f"J{number}", *route) for number, route in enumerate(routes)], machines)


def test_it_proves_and_streams_from_its_own_process():
    updates = []
    run = Run(case("packages-3")[0], Settings(time_limit=300), on_progress=updates.append)
    assert earns_core(run)
    run_exact(run, workers=2)
    assert (run.result().status, run.result().objective) == ("optimal", (8,))
    assert [update.result.objective for update in updates if update.result][-1] == (8,)


def test_a_plan_found_elsewhere_meanwhile_is_taken_up_and_proven():
    problem, expected = case("no-idle-6x3")
    run = Run(problem, Settings(time_limit=300))
    other_method = threading.Timer(0.05, run.offer_schedule, [expected.operations])
    other_method.start()
    run_exact(run, workers=1)
    other_method.join()
    assert (run.result().status, run.result().objective) == ("optimal", expected.objective)


def test_its_own_stop_keeps_the_plan_and_leaves_the_run_going():
    stop = threading.Event()
    run = Run(hard_shop(), Settings(time_limit=300), on_progress=lambda u: u.result and stop.set())
    run_exact(run, workers=1, stop=stop)
    assert run.result().status == "feasible"
    assert not run.should_stop()


def test_a_process_that_is_killed_leaves_the_plan_and_says_so():
    before = set(psutil.Process().children())

    def kill(update):
        for child in set(psutil.Process().children()) - before if update.result else ():
            child.kill()

    run = Run(hard_shop(), Settings(time_limit=300), on_progress=kill)
    run_exact(run, workers=1)
    assert run.result().status == "feasible"
    assert "stopped early" in run.message


def test_a_huge_model_is_never_built():
    run = Run(large("plant-300"), Settings())
    assert not earns_core(run)
    run_exact(run)
    assert (run.result().status, run.result().message) == ("unknown", f"{TOO_LARGE} Try the method 'auto'.")


def test_an_iteration_limit_gives_the_same_plan_each_time():
    one, other = (solve_exactly(case("no-idle-6x3")[0], warm=False, iterations=15) for _ in range(2))
    assert one.status == "feasible"
    assert one.operations == other.operations
