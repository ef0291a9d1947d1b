"""Methods for product-mix problems."""
