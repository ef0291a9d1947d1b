"""Cleaning after so many operations, or so much work. It follows from each machine's sequence."""

from core.solvers.kernel import inner
from core.solvers.search.general.records import Machine, Soiling


@inner
def with_cleaning(machine: Machine, soiling: Soiling, changeover: int, duration: int) -> int:
    """The changeover, lengthened if a cleaning is due before this work. The work is added to `soiling`."""
    if soiling.operations >= machine.cleaning_operations or soiling.work + duration > machine.cleaning_work:
        changeover = max(changeover, machine.cleaning_time)
    if changeover >= machine.cleaning_time:
        soiling.operations = soiling.work = 0
    soiling.operations += 1
    soiling.work += duration
    return changeover
