"""What is wrong with an input, where, and how to put it right."""

import difflib
from collections.abc import Iterable

from msgspec import Struct

from core.language import tr, tr_count

Path = tuple[str | int, ...]

MOST_ISSUES_SHOWN = 50


class Issue(Struct, frozen=True):
    """`place` is for people; `path` leads through the model's fields to the same spot, for editors."""

    place: str
    message: str
    remedy: str = ""
    path: Path = ()

    def __str__(self) -> str:
        return " ".join(part for part in (self.place and f"{self.place}:", self.message, self.remedy) if part)


class InputError(Exception):
    """Input that cannot be used, with every issue found in it."""

    def __init__(self, issues: Issue | Iterable[Issue]) -> None:
        self.issues = (issues,) if isinstance(issues, Issue) else tuple(issues)
        super().__init__(self.issues)

    def __str__(self) -> str:
        lines = [str(issue) for issue in self.issues[:MOST_ISSUES_SHOWN]]
        if len(self.issues) > MOST_ISSUES_SHOWN:
            lines.append(
                tr_count("… and {count} more.", "… and {count} more.", len(self.issues) - MOST_ISSUES_SHOWN)
            )
        return "\n".join(lines)


def suggest(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """A remedy that names the known word nearest to a mistyped one."""
    # The cap keeps a file with thousands of bad names from taking minutes to report.
    candidates = {word.casefold(): word for _, word in zip(range(200), known, strict=False)}
    nearest = difflib.get_close_matches(name[:80].casefold(), candidates, n=1, cutoff=0.6 if otherwise else 0)
    return tr("Did you mean '{name}'?", name=candidates[nearest[0]]) if nearest else otherwise
