"""When each changeover runs. Without setters it ends at the start, and most rules need not know its begin."""

from ortools.sat.python.cp_model import IntervalVar, IntVar, LinearExprT

from core.solvers.exact.shifts import same_moment
from core.solvers.exact.variables import ChangeoverTimes, Choice, Stay, Variables
from core.solvers.instance import IDLE_ALLOWED


def setters(variables: Variables) -> None:
    machines = variables.instance.machines
    for machine, stays in variables.stays.items():
        if machines.has_setter[machine]:
            variables.model.add_no_overlap([_with_its_changeover(variables, stay) for stay in stays])


def changeovers_wait_for_jobs(variables: Variables) -> None:
    for stay in _with_changeovers(variables):
        if variables.instance.machines.needs_job[stay.choice.machine]:
            begin = setup_start(variables, stay.choice)
            mates = variables.batch_mates.get(stay.choice.option, {})
            for option, is_there in [(stay.choice.option, stay.occupies), *mates.items()]:
                ready = variables.choices[option].step.ready
                variables.model.add(begin >= ready).only_enforce_if(stay.occupies, is_there)


def unbroken_changeovers(variables: Variables) -> None:
    for stay in _with_changeovers(variables):
        option, step = stay.choice.option, stay.choice.step
        if variables.instance.machines.changeover_pausable[stay.choice.machine]:
            continue
        changeover = variables.changeover[option]
        if times := variables.changeover_times.get(option):
            variables.model.add(times.end - times.begin == changeover)
            variables.model.add(step.start - times.begin == _lead_in(variables, stay))
        else:
            _on_machines_clock(variables, stay, step.start - changeover, changeover, stay.occupies)


def no_waiting_after_changeovers(variables: Variables) -> None:
    """A machine that may not idle must start work as soon as its changeover ends."""
    for stay in _with_changeovers(variables):
        times = variables.changeover_times.get(stay.choice.option)
        if times and variables.instance.machines.idle[stay.choice.machine] != IDLE_ALLOWED:
            _lead_in(variables, stay)
            _on_machines_clock(variables, stay, times.end - 1, 1, times.is_needed)


def setup_start(variables: Variables, choice: Choice) -> IntVar:
    """The time of day at which the choice's changeover begins, if it occupies its machine."""
    option = choice.option
    if option not in variables.changeover:
        return choice.step.start
    if option in variables.changeover_times:
        return variables.changeover_times[option].begin
    if option not in variables.setup_start:
        stay = next(each for each in variables.stays[choice.machine] if each.choice is choice)
        begin = variables.setup_start[option] = variables.integer(0, choice.step.latest)
        variables.model.add(begin == 0).only_enforce_if(~stay.occupies)
        _on_machines_clock(variables, stay, begin, variables.changeover[option], stay.occupies)
    return variables.setup_start[option]


def _with_changeovers(variables: Variables) -> list[Stay]:
    stays = (stay for each in variables.stays.values() for stay in each)
    return [stay for stay in stays if stay.choice.option in variables.changeover]


def _with_its_changeover(variables: Variables, stay: Stay) -> IntervalVar:
    """The interval, in time of day, for which the stay and its changeover keep other work off the machine."""
    option, step = stay.choice.option, stay.choice.step
    if option in variables.changeover:
        variables.changeover_times[option] = _times(variables, stay)
    begin = variables.changeover_times[option].begin if option in variables.changeover else step.start
    length = variables.integer(0, step.latest)
    variables.model.add(length == step.end - begin)
    return variables.model.new_optional_interval_var(begin, length, step.end, stay.occupies, "")


def _times(variables: Variables, stay: Stay) -> ChangeoverTimes:
    model, step, length = variables.model, stay.choice.step, variables.changeover[stay.choice.option]
    calendar = int(variables.instance.machines.changeover_calendar[stay.choice.machine])
    is_needed, (begin, end, worked) = variables.flag(), (variables.integer(0, step.latest) for _ in range(3))
    model.add(length >= 1).only_enforce_if(is_needed)
    model.add(length + worked == 0).only_enforce_if(~is_needed)
    model.add(begin == step.start).only_enforce_if(~is_needed)
    model.add(begin + length <= end)
    model.add(end <= step.start)
    for moment, by_then in ((begin, worked), (end - 1, worked + length - 1)):
        same_moment(variables, step._replace(earliest=0), calendar, moment, by_then, is_needed)
    return ChangeoverTimes(is_needed, begin, end, worked)


def _lead_in(variables: Variables, stay: Stay) -> IntVar:
    option = stay.choice.option
    if option not in variables.lead_in:
        times = variables.changeover_times[option]
        lead_in = variables.lead_in[option] = variables.integer(0, stay.choice.step.latest)
        variables.model.add(lead_in >= variables.changeover[option])
        variables.model.add(lead_in == 0).only_enforce_if(~times.is_needed)
        _on_machines_clock(variables, stay, times.begin, lead_in, times.is_needed)
    return variables.lead_in[option]


def _on_machines_clock(
    variables: Variables, stay: Stay, moment: LinearExprT, ahead: LinearExprT, applies: IntVar
) -> None:
    """Require that the machine works at `moment`, which lies `ahead` of the start in its working time."""
    calendar = int(variables.instance.machines.calendar[stay.choice.machine])
    same_moment(
        variables, stay.choice.step._replace(earliest=0), calendar, moment, stay.begin - ahead, applies
    )
