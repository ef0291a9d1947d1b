"""From the draft to a shop problem."""

from datetime import date, datetime, timedelta

from core.cells.values.dates import at_clock
from core.io.importing.applying.bad_rows import set_bad_orders_aside
from core.io.importing.applying.changeovers.attributes import with_attributes
from core.io.importing.applying.changeovers.changeover_tables import with_changeovers
from core.io.importing.applying.draft import Draft, Record
from core.io.importing.applying.materials import with_materials
from core.io.importing.applying.people import with_people
from core.io.importing.applying.rules import with_machine_rules
from core.io.importing.applying.work.order_checks import check_orders
from core.io.importing.tables.times import When
from core.language import tr
from core.model import Calendar, Job, Machine, Product, Shift, ShopProblem
from core.model.shop import WEEKDAYS
from core.model.time import DAY, SECONDS_PER, from_datetime

_WORKING_DAYS = "Working days"


def assemble(draft: Draft, name: str, start: datetime | None) -> ShopProblem:
    check_orders(draft)
    staffed = with_people(_shop(draft, name, start), draft)
    before = len(draft.orders), len(draft.products)
    set_bad_orders_aside(draft)
    if before != (len(draft.orders), len(draft.products)):
        staffed = with_people(_shop(draft, name, start), draft)
    problem = with_materials(staffed, draft, lambda when: _seconds(when, start, is_limit=False) or 0)
    return with_attributes(with_changeovers(problem, draft), draft)


def _shop(draft: Draft, name: str, start: datetime | None) -> ShopProblem:
    own_unit = draft.time_unit if draft.findings.options.keeps_unit else None
    unit = draft.base.time_unit if draft.base else own_unit or "h"
    calendars, calendar_of = _calendars(draft)
    jobs = tuple(_job(name, order, draft, start) for name, order in draft.orders.items())
    ordered = {job.product for job in jobs}
    products = tuple(
        Product(
            name,
            own.operations,
            own.values.get("family"),
            own.extra,
            own.values.get("lot_size"),
            _attributes(own),
        )
        for name, own in draft.products.items()
        if own.operations or name in ordered
    )
    names = dict.fromkeys([*draft.machine_names.all(), *draft.outside])
    problem = ShopProblem(
        name=name,
        time_unit=unit,
        start=start,
        calendars=calendars,
        machines=tuple(_machine(name, draft, calendar_of.get(name), start, unit) for name in names),
        products=products,
        jobs=jobs,
        objective=_objective(draft, jobs),
    )
    return with_machine_rules(problem, draft)


def _attributes(record: Record) -> dict[str, str | float]:
    return {
        key.partition(":")[2]: value for key, value in record.values.items() if key.startswith("attribute:")
    }


def _seconds(when: When | None, start: datetime | None, is_limit: bool) -> int | None:
    """A limit with no time of day is the end of that day."""
    if when is None or isinstance(when, timedelta):
        return when if when is None else round(when.total_seconds())
    moment = when if isinstance(when, datetime) else at_clock(when, DAY if is_limit else 0)
    return from_datetime(moment, start or moment)


def _job(name: str, order: Record, draft: Draft, start: datetime | None) -> Job:
    values = order.values
    return Job(
        name,
        order.operations,
        product=values.get("product"),
        quantity=values.get("quantity", 1),
        family=values.get("family"),
        release=_seconds(values.get("release"), start, is_limit=False) or 0,
        due=_seconds(values.get("due"), start, is_limit=True),
        deadline=_seconds(values.get("deadline"), start, is_limit=True),
        weight=values.get("weight", values.get("priority", 1)),
        after=tuple(other for other in values.get("after", ()) if other in draft.orders or draft.base),
        extra=order.extra,
        lot_size=values.get("lot_size"),
        not_before={
            name: _seconds(when, start, is_limit=False) or 0 for name, when in order.not_before.items()
        },
        attributes=_attributes(order),
    )


def _machine(name: str, draft: Draft, calendar: str | None, start: datetime | None, unit: str) -> Machine:
    values, extra = (
        (draft.machines[name].values, draft.machines[name].extra) if name in draft.machines else ({}, {})
    )
    downtime = tuple(
        (_seconds(begin, start, is_limit=False) or 0, _seconds(end, start, is_limit=True) or 0)
        for machine, begin, end in draft.downtime
        if machine == name
    )
    is_unlimited = name in draft.outside or bool(values.get("unlimited"))
    return Machine(
        name,
        values.get("group"),
        calendar,
        downtime,
        cost_rate=values.get("cost_rate", 0) * (SECONDS_PER[unit] / SECONDS_PER["h"]),
        extra=extra,
        unlimited=is_unlimited,
        batch_capacity=None if is_unlimited else values.get("batch_capacity") or None,
    )


def _calendars(draft: Draft) -> tuple[tuple[Calendar, ...], dict[str, str]]:
    """A calendar for each pattern of shifts and holidays, and the name of each machine's calendar."""
    users: dict[tuple[tuple[Shift, ...], tuple[date, ...]], list[str]] = {}
    machines = draft.machine_names.all() if draft.shifts or draft.holidays else []
    for machine in (machine for machine in machines if machine not in draft.outside):
        shifts = tuple(dict.fromkeys(shift for on, shift in draft.shifts if on in (None, machine)))
        closed = tuple(sorted({day for on, day in draft.holidays if on in (None, machine)}))
        if draft.shifts and not shifts:
            draft.findings.note(
                tr("No shifts are given for '{machine}', so it works round the clock.", machine=machine)
            )
        if shifts or closed:
            users.setdefault((shifts or (Shift(begin=0, end=DAY),), closed), []).append(machine)
    names = dict(zip(users, _calendar_names(draft, list(users.values())), strict=True))
    calendar_of = {machine: names[pattern] for pattern, own in users.items() for machine in own}
    calendars = [Calendar(name, *pattern) for pattern, name in names.items()]
    if suppliers := [name for name, in_working_days in draft.outside.items() if in_working_days]:
        closed = tuple(sorted({day for on, day in draft.holidays if on is None}))
        calendars.append(Calendar(_WORKING_DAYS, (Shift(days=WEEKDAYS[:5], begin=0, end=DAY),), closed))
        calendar_of |= dict.fromkeys(suppliers, _WORKING_DAYS)
    return tuple(calendars), calendar_of


def _calendar_names(draft: Draft, groups: list[list[str]]) -> list[str]:
    """The name that the sheet of machines gives a group's shifts, if it has one that no other group has."""
    given = [
        {draft.machines[name].values.get("calendar") if name in draft.machines else None for name in group}
        for group in groups
    ]
    names = []
    for group, own in zip(groups, given, strict=True):
        name = next(iter(own)) if len(own) == 1 and given.count(own) == 1 else None
        usual = "Shifts" if len(groups) == 1 else f"Shifts of {group[0]}"
        names.append(usual if name in (None, _WORKING_DAYS) else name)
    return names


def _objective(draft: Draft, jobs: tuple[Job, ...]) -> tuple[dict[str, float], ...]:
    if draft.findings.options.objective:
        return ({draft.findings.options.objective: 1},)
    lateness = ({"weighted_tardiness": 1.0},) if any(job.due is not None for job in jobs) else ()
    return (*lateness, {"makespan": 1})
