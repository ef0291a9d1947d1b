"""Make what is missing: the orders that make short materials, and the orders that feed an order."""
