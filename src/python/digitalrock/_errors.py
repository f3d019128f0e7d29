"""What goes wrong, as Python tells it."""
from __future__ import annotations

import difflib
import functools
import inspect
import os
import warnings
from typing import Any, Callable, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

BAD_INPUT = 2


class DigitalRockError(Exception):
    """A run was refused, or failed. `exit_code` is the command's: 2 for bad input, and 1 for anything else."""

    def __init__(self, message: str, exit_code: int = BAD_INPUT) -> None:
        super().__init__(message)
        self.exit_code = exit_code


class DigitalRockWarning(UserWarning):
    """A reason to doubt a result."""


def warn(message: str) -> None:
    """Warns at the line that called this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, DigitalRockWarning, stacklevel=level)


def checks_keywords(function: Function) -> Function:
    """Makes a misspelt keyword bad input like any other, with the nearest right one.

    A positional argument replaces the keyword of its name, so that one scan's job serves another: upscale(scan, **rock.job).
    """
    known = list(inspect.signature(function).parameters)

    @functools.wraps(function)
    def checked(*arguments: Any, **keywords: Any) -> Any:
        for name in keywords:
            if name not in known:
                nearest = difflib.get_close_matches(name, known, n=1, cutoff=0)[0]
                raise DigitalRockError(f"{function.__name__} has no keyword '{name}'. Did you mean '{nearest}'?")
        return function(*arguments, **{name: value for name, value in keywords.items() if name not in known[:len(arguments)]})

    return cast(Function, checked)
