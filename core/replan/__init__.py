"""The day after the plan: progress, events, conflicts and promises."""
