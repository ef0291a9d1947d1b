"""The file that a project came from, and whether someone else has changed it since."""

import hashlib
from contextlib import suppress
from pathlib import Path

from msgspec import Struct


class Origin(Struct, frozen=True):
    """`digest` is of the content when it was last read or written here. Shared drives have poor clocks."""

    location: str
    digest: str
    was_saved_here: bool = False

    @property
    def path(self) -> Path:
        return Path(self.location)

    def has_changed(self) -> bool:
        """A file that is gone holds nothing that saving could destroy."""
        return digest_of(self.path) not in (self.digest, "")


def origin_of(path: Path, was_saved_here: bool = False) -> Origin:
    return Origin(str(path.absolute()), digest_of(path), was_saved_here)


def digest_of(path: Path) -> str:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()
    return ""
