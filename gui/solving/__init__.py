"""Planning from the window: the solver panel, and the thread that feeds plans to the document."""
