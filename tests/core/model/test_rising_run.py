from itertools import combinations, product

from core.model.rising_run import longest_rising_run


def never_falls(values):
    return list(values) == sorted(values)


def test_the_run_never_falls_and_none_is_longer():
    for length in range(6):
        for values in product(range(3), repeat=length):
            run = [values[position] for position in sorted(longest_rising_run(values))]

            assert never_falls(run)
            assert not any(map(never_falls, combinations(values, len(run) + 1)))
