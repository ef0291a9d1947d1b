"""OR-Tools models. They run in a child process; see `driver`."""
