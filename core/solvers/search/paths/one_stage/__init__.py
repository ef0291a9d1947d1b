"""Orders of one operation each, all ready at the start, on one machine or several."""
