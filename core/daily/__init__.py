"""Starting the day: reported progress and today's order list become changes that the planner may decline."""
