"""Cuts time into periods in which the same calendars are at work, and the same units are on duty."""

from collections import defaultdict

import numpy as np

from core.solvers.instance import NONE, Instance

Period = tuple[int, int, int]  # Its begin and end, and the units on duty.


def duty_periods(
    instance: Instance, resource: int, calendars: list[int], until: int
) -> dict[tuple[int, ...], list[Period]]:
    """The resource's periods, keyed by the calendars that are at work in them.

    Periods with none are left out.
    """
    resources = instance.resources
    rows = slice(resources.first_change[resource], resources.first_change[resource + 1])
    edges = {each: np.array([0]) if each == NONE else instance.calendars[each].ravel() for each in calendars}
    moments = np.unique(
        np.minimum(np.concatenate([resources.change_at[rows], *edges.values(), [until]]), until)
    )
    begins, ends = moments[:-1], moments[1:]
    on_duty = resources.available[rows][np.searchsorted(resources.change_at[rows], begins, side="right") - 1]
    works = np.array([np.searchsorted(edges[each], begins, side="right") % 2 for each in calendars])
    periods = defaultdict(list)
    for begin, end, units, column in zip(
        *(each.tolist() for each in (begins, ends, on_duty, works.T)), strict=True
    ):
        if at_work := tuple(each for each, is_on in zip(calendars, column, strict=True) if is_on):
            periods[at_work].append((begin, end, units))
    return periods
