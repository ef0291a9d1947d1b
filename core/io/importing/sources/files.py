"""Several files, or a folder of them, as one source of sheets."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from core.cells.values.words import name_key
from core.io.importing.errors_and_notes import Findings
from core.io.importing.sources.sheet import Sheet, is_plain_name
from core.io.importing.sources.source import Source
from core.io.monitor import Monitor, part_of, unmonitored
from core.io.workbook.detect import is_own_workbook
from core.language import format_number, joined, tr, tr_count
from core.model import InputError, Issue

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".mhtml", ".mht", ".csv", ".tsv", ".txt")
_MOST_FILES = 200


class Files:
    def __init__(self, paths: Sequence[Path], monitor: Monitor = unmonitored) -> None:
        self.paths = [Path(path) for path in paths]
        found = list(dict.fromkeys(file for path in self.paths for file in _files_at(path)))
        if len(found) > _MOST_FILES:
            message = tr(
                "There are {number} files; the limit is {limit}.",
                number=format_number(len(found)),
                limit=_MOST_FILES,
            )
            raise InputError(Issue(str(self.paths[0]), message, tr("Pick only those that the plan needs.")))
        self.sources = [
            Source(file, part_of(monitor, at / len(found), (at + 1) / len(found)))
            for at, file in enumerate(found)
        ]

    @property
    def title(self) -> str:
        """The file's name, or what several are called together."""
        first = self.paths[0]
        return (
            first.absolute().name
            if len(self.paths) == 1
            else tr_count("{count} file", "{count} files", len(self.paths))
        )

    @property
    def project_name(self) -> str:
        first = self.paths[0].absolute()
        return first.parent.name if len(self.paths) > 1 else first.name if first.is_dir() else first.stem

    def sheets(self, findings: Findings, monitor: Monitor = unmonitored) -> list[Sheet]:
        """Each under a name of its own, which says its file where the sheet's name says nothing."""
        if len(self.sources) == 1:
            return self.sources[0].sheets(findings, monitor)
        found: list[tuple[Source, Sheet, str]] = []
        for source in self.sources:
            own = source.filled_sheets(findings, monitor)
            if not own:
                findings.note(tr("'{file}' is empty.", file=source.path.name))
            for sheet in own:
                is_nameless = len(own) == 1 and is_plain_name(sheet.name)
                found.append((source, sheet, source.path.stem if is_nameless else sheet.name))
        if not found:
            raise InputError(
                Issue(self.title, tr("The files are empty."), tr("Pick the files that hold the orders."))
            )
        counts = Counter(name_key(name) for _, _, name in found)
        sheets: list[Sheet] = []
        for source, sheet, name in found:
            if counts[name_key(name)] > 1:
                name = source.path.name if name == source.path.stem else f"{source.path.stem}: {name}"
            taken = any(other.name == name for other in sheets)
            sheets.append(sheet.named(f"{name} ({len(sheets) + 1})" if taken else name))
        return sheets


def _files_at(path: Path) -> list[Path]:
    """The file itself, or a folder's tables, without Excel's lock files and any exported plan."""
    if not path.is_dir():
        return [path]
    try:
        files = sorted(file for file in path.iterdir() if file.suffix.lower() in SUFFIXES and file.is_file())
    except OSError as error:
        raise InputError(
            Issue(
                str(path),
                tr("It cannot be read ({reason}).", reason=error.strerror),
                tr("Check that the folder exists, and that you may open it."),
            )
        ) from error
    files = [file for file in files if not file.name.startswith(("~$", "."))]
    files = [file for file in files if file.stem.lower() != "readme" and not is_own_workbook(file)]
    if not files:
        remedy = tr("Pick a file, or a folder with files that end in {suffixes}.", suffixes=joined(SUFFIXES))
        raise InputError(Issue(str(path), tr("It is a folder with no spreadsheet in it."), remedy))
    return files
