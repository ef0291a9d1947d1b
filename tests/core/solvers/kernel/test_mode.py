import pytest

from core.solvers.kernel.mode import IS_CHECKED, IS_PLAIN_PYTHON
from tests.support.faulty_kernels import errors_of, stamp_of_touch
from tests.support.kernel_modes import all_in_mode
from tests.support.kernel_runs import fast_path_plans, published_plans

INSIDE = [(way, index) for way in range(6) for index in (0, 2)]
OUTSIDE = [*((way, 3) for way in range(6)), (1, -1), (2, -1), (3, -1), (4, -2)]
SEEDS, ITERATIONS = range(6), 10


@pytest.fixture(scope="module")
def checked():
    return all_in_mode("checked", (errors_of, INSIDE + OUTSIDE), (stamp_of_touch,))


@pytest.fixture(scope="module")
def python():
    calls = (errors_of, INSIDE + OUTSIDE), (fast_path_plans, SEEDS, ITERATIONS), (published_plans, [1])
    return all_in_mode("python", *calls)


@pytest.mark.parametrize("mode", ["checked", "python"])
def test_every_index_out_of_bounds_and_a_broken_invariant_raise(mode, request):
    errors = dict(zip(INSIDE + OUTSIDE, request.getfixturevalue(mode)[errors_of], strict=True))
    assert [case for case, error in errors.items() if error] == OUTSIDE
    if mode == "checked":
        assert "_write_record: arrays.records[index].value = 1" in errors[2, 3]
        assert "touch: arrays.numbers[index] = 1" in errors[0, 3]


@pytest.mark.skipif(IS_CHECKED or IS_PLAIN_PYTHON, reason="It compares with this process's fast code.")
def test_checked_code_is_cached_apart(checked):
    assert checked[stamp_of_touch] != stamp_of_touch()


def test_the_fast_paths_keep_within_their_arrays_and_plan_alike_as_plain_python(python):
    plans = python[fast_path_plans]
    assert all(plans.values())
    assert plans == fast_path_plans(SEEDS, ITERATIONS)


def test_the_papers_methods_keep_within_their_arrays_and_plan_alike_as_plain_python(python):
    plans = python[published_plans]
    assert len({method for _, method, _ in plans}) == 7
    assert plans == published_plans([1])
