"""The count towards a machine's next cleaning. A `Cleaning` carries it from operation to operation."""

from msgspec.structs import replace

from core.model import Cleaning


def is_due(cleaning: Cleaning, seconds: int) -> bool:
    """Whether an operation of that length would pass a limit."""
    if cleaning.after_operations is not None and cleaning.operations_since >= cleaning.after_operations:
        return True
    return cleaning.after_work is not None and cleaning.work_since + seconds > cleaning.after_work


def counted_on(cleaning: Cleaning, changeover: int, seconds: int) -> Cleaning:
    """The count after one more operation, whose changeover would be that long without cleaning."""
    if changeover >= cleaning.time or is_due(cleaning, seconds):
        return replace(cleaning, operations_since=1, work_since=seconds)
    return replace(
        cleaning, operations_since=cleaning.operations_since + 1, work_since=cleaning.work_since + seconds
    )
