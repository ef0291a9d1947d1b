"""Keeping what an answer cannot change, so that the files are read again quickly after each one."""

from collections.abc import Callable
from functools import lru_cache, partial, wraps
from typing import Any, TypeVar, cast

from core.language import current_language

Function = TypeVar("Function", bound=Callable[..., Any])


def kept(most: int | None = None) -> Callable[[Function], Function]:
    """Like `lru_cache`, but the results are held by the first argument, and are freed with it.

    That argument must never change, and no caller may change a result. Each language has its own results,
    since they may hold texts for the planner.
    """

    def decorate(function: Function) -> Function:
        @wraps(function)
        def look_up(owner: Any, *arguments: Any) -> Any:
            caches = vars(owner).setdefault("kept", {})
            key = function, current_language()
            if key not in caches:
                caches[key] = lru_cache(most)(partial(function, owner))
            return caches[key](*arguments)

        return cast(Function, look_up)

    return decorate
