"""What the papers' integer models share. They are linear, and CP-SAT solves them in exact whole numbers."""
