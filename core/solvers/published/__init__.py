"""The methods of the five papers, as baselines."""
