"""The main window. `actions` and `panels` list what it offers: add a command or a tab there."""
