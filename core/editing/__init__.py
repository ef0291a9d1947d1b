"""A project as tables of text, and the edits that a planner makes to them.

A `Table` says how one part of a problem is laid out in rows. A `Sheet` is that table for one project,
together with any typed text that could not be read. The functions in `edits` and `paste` take a sheet and
return the changed project.
"""
