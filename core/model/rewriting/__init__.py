"""The rules that no solver knows: they are rewritten here into plain steps, times and amounts.

`routing` passes every order's steps through `Rewriter`. So whatever reads `problem.steps` keeps efficiency,
yield and parts without knowing of them. The checker reads each step's `as_written` operation instead.
"""
