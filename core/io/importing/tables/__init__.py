"""Finding a table on a sheet, and reading its columns."""
