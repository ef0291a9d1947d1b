"""Editors for a document's data, and the list of what is wrong with it.

`EditorPages(document)` shows one page at a time and has no navigation of its own:
- `entries` lists each page's `key`, marked `title` and qtawesome `icon`; `entries_changed` says when that
  list or an `issue_count(key)` has changed;
- `show_page(key)` and `go_to(issue)` turn to a page, and `page_shown` gives its key.
The tables take their own keys (copy, paste, Delete, Ctrl+D, Ctrl+F) while they have the focus.

`IssuesPanel(document)` has `count`, `count_changed`, and `issue_chosen`, which is meant for `go_to`.
"""

from gui.editors.issues_panel import IssuesPanel
from gui.editors.pages import EditorPages

__all__ = ["EditorPages", "IssuesPanel"]
