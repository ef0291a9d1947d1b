"""A flexible flow shop with no idle time (Kurniady and others 2022)."""
