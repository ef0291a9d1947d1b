"""The day after the plan: progress, events, explanations, promises and scenarios."""
