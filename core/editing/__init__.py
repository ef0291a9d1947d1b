"""A project as tables of text, and the edits that a planner makes to them.

A `Table` lays one part of the problem out in rows. A `Sheet` is a table of one project, with the text that
could not be read. The functions in `edits` and `paste` take a sheet and give the changed project.
"""
