"""The papers' methods, for the registry. Loads no solver."""

from core.solvers.method import Method

PUBLISHED_METHODS: tuple[Method, ...] = ()
