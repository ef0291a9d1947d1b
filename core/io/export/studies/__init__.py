"""What the studies find, as tables for the terminal, the window and workbooks."""
