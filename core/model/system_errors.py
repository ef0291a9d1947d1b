"""What the operating system says when a file or a program cannot be used, in the planner's language."""

from core.language import marked, tr

# Python gives these in English on every system. They are listed only so that the catalogues hold them.
COMMON_REASONS = (
    marked("No such file or directory"),
    marked("Permission denied"),
    marked("Is a directory"),
    marked("Not a directory"),
    marked("File name too long"),
    marked("Invalid argument"),
    marked("Read-only file system"),
    marked("Input/output error"),
)


def system_reason(error: Exception) -> str:
    """A reason that is not in the catalogues stays as the system gave it."""
    return tr(getattr(error, "strerror", None) or str(error))
