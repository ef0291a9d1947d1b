"""Lists of names that are too long to show whole."""

from collections.abc import Sequence

from core.language import joined, tr_count


def first_names(names: Sequence[str], most: int) -> str:
    """Such as "A, B and 3 more"."""
    shown, more = joined(names[:most]), len(names) - most
    if more <= 0:
        return shown
    return tr_count("{names} and {count} more", "{names} and {count} more", more, names=shown)
