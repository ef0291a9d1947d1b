"""The methods that make schedules, behind one `solve`."""
