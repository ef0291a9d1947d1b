"""Every command: a module in this folder with `add_arguments(parser)` and `run(namespace) -> int`."""

COMMANDS = {
    "solve": "Plan a problem, workbook or table.",
    "check": "List the rules that a plan breaks, and its measures.",
    "convert": "Convert a problem between formats, by extension.",
    "replan": "Plan again after progress, today's order list, a breakdown, overtime or a rush order.",
    "lists": "Write the work lists for a day or shift, or only what changed.",
    "orders": "Write the order list with planned dates, or a web page to look up orders and machines.",
    "history": "List the finished orders, planned against actual, with the share on time.",
    "explain": "Say why orders are late, or why there is no plan.",
    "advise": "Find what would save late orders: overtime, people, material, lots or a later date.",
    "make-missing": "Add the orders that make short materials, down through all levels.",
    "promise": "Find when a new order can be complete without making another late.",
    "scenario": "Keep, list, open or remove named copies of a project's data and plan.",
    "template": "Write a workbook to fill in, with notes and an example.",
    "generate": "Invent a problem of a chosen kind and size.",
    "compare": "Run several methods on the same problems, and rank them.",
    "tune": "Find good parameters for a method, by an L27 study.",
    "trade-off": "Trace the best plans between two measures.",
    "doctor": "Check that this computer can run each part, and say what to do if not.",
}

SUCCESS = 0
NO_VALID_PLAN = 1
BAD_INPUT = 2
