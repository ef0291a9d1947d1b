"""Edits a project by table key, row number and column title, as a planner sees them."""

import json

from core.cells.notation import Notation
from core.editing import edits
from core.editing.cell_issues import Locator, unread_issues
from core.editing.paste import paste, read_block
from core.editing.sheet import Sheet
from core.editing.snapshot import Snapshot
from core.editing.tables import tables_of
from core.io.files import read_project
from core.io.json_format import project_from_json, project_to_json
from core.model import Project, find_issues
from resources.catalog import EXAMPLES, TEMPLATES


def bundled(key):
    return read_project(next(entry.path for entry in (*EXAMPLES, *TEMPLATES) if entry.key == key)).problem


def assert_renamed_everywhere(desk, table, row, column, old):
    before = repr(desk.snapshot)
    desk.type(table, row, **{column: "New"})
    assert repr(desk.snapshot) == before.replace(f"'{old}'", "'New'") != before
    assert not desk.is_stale


class Desk:
    def __init__(self, problem, result=None, notation=None):
        self.snapshot = Snapshot(Project(problem, result), problem if result else None)
        self.notation = notation or Notation("point", "day-first")

    @property
    def problem(self):
        return self.snapshot.problem

    @property
    def issues(self):
        return unread_issues(self.snapshot.project, self.notation) + find_issues(self.problem)

    @property
    def is_stale(self):
        return self.snapshot.planned_problem is not self.problem

    def sheet(self, table):
        return Sheet(self.snapshot, tables_of(self.problem)[table], self.notation)

    def column(self, table, title):
        sheet = self.sheet(table)
        (column,) = (column for column in sheet.columns if column.shown_name == title)
        return [sheet.text(row, column) for row in range(len(sheet.rows))]

    def type(self, table, row, **texts):
        """Titles are given with _ for a space."""
        sheet = self.sheet(table)
        keys = {column.shown_name.replace(" ", "_"): column.key for column in sheet.columns}
        keys = {column.shown_name.replace(" ", "_"): key for key, column in sheet.every_column.items()} | keys
        keys["Name"] = sheet.columns[0].key
        return self._take(edits.set_cells(sheet, {row: {keys[title]: text for title, text in texts.items()}}))

    def paste(self, table, text, row=None, column=0, height=1, width=1):
        sheet = self.sheet(table)
        rows = range(len(sheet.rows) if row is None else row, len(sheet.rows))
        pasted = paste(sheet, read_block(text), rows, range(column, column + width), height)
        self._take(pasted.change)
        return pasted.remark

    def insert(self, table, before, count=1):
        return self._take(edits.insert_rows(self.sheet(table), before, count))

    def delete(self, table, *rows):
        """Gives what the planner is told beforehand."""
        told = edits.dependents(self.sheet(table), rows)
        self._take(edits.delete_rows(self.sheet(table), rows))
        return told

    def marked(self):
        locator = Locator(self.snapshot.project, self.notation)
        return [locator.cell_of(issue) for issue in self.issues]

    def reopen(self):
        self.snapshot = Snapshot(
            project_from_json(json.loads(json.dumps(project_to_json(self.snapshot.project))))
        )

    def _take(self, change):
        self.snapshot = change.snapshot
        return change.places
