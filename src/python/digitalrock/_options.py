"""Python's values, as the words that the program takes."""
from __future__ import annotations

import numbers
import os
from typing import Any, Iterable, Mapping

import numpy as np

from ._errors import DigitalRockError
from ._results import Result
from ._session import Session

# The kinds of option are the names of their types in _types. These are the ones that may be given more than once.
_REPEATABLE = {"Texts", "Paths", "Assignments", "Phases"}
_SEPARATORS = {"Assignments": "=", "Phases": ":", "Size": "x", "Numbers": ",", "Vector": ",", "Interval": ":"}

# What a result calls the properties of a material.
_PROPERTIES = {"K": "bulk_modulus_gpa", "G": "shear_modulus_gpa", "rho": "density_g_cm3"}


def flags(session: Session, options: Mapping[str, Any], kinds: Mapping[str, str]) -> list[str]:
    """The flags for all options that were given."""
    return [f"--{name.replace('_', '-')}={word}" for name, value in options.items() for word in words(session, name, kinds[name], value)]


def words(session: Session, name: str, kind: str, value: Any) -> list[str]:
    """An option's value: no word for None, and one for each item of an option that may be repeated."""
    if value is None:
        return []
    if kind in ("Volume", "Table", "Rock", "Calibration"):
        return [getattr(session, kind.lower())(value)]
    if isinstance(value, Mapping) and kind in ("Assignments", "Phases"):
        halves = {key: words(session, name, "Interval", item)[0] if name == "where" else material(name, item) for key, item in value.items()}
        return [f"{key}{_SEPARATORS[kind]}{half}" for key, half in halves.items()]
    if is_sequence(value) and kind in ("Size", "Numbers", "Vector", "Interval"):
        # A result has an empty list where there was nothing to find, such as the thresholds of labels.
        parts = [text(name, part) for item in value for part in (item if is_sequence(item) and kind == "Vector" else [item])]
        return [_SEPARATORS[kind].join(parts)] if parts else []
    if kind in ("Path", "Paths") and isinstance(value, bool):
        raise DigitalRockError(f"{name} takes the name of a file or folder, not {value}.")
    items = value if is_sequence(value) and kind in _REPEATABLE else [value]
    texts = [{"Material": material, "Phases": _phase}.get(kind, text)(name, item) for item in items]
    return [os.path.abspath(os.path.expanduser(path)) for path in texts] if kind in ("Path", "Paths") else texts


def is_swept(kind: str, value: Any) -> bool:
    """Whether this is a list of values to try, and not one value that has parts."""
    if kind == "Volume":
        return isinstance(value, (list, tuple)) and all(isinstance(item, (str, os.PathLike, Result)) or np.ndim(item) == 3 for item in value)
    if not is_sequence(value):
        return False
    if kind in ("Size", "Vector"):
        return not all(isinstance(item, numbers.Real) for item in value)
    if kind == "Numbers" and not len(value):
        return False
    return kind not in _REPEATABLE or any(isinstance(item, Mapping) and not isinstance(item, Result) or is_sequence(item) for item in value)


def is_sequence(value: Any) -> bool:
    if isinstance(value, (str, bytes, Mapping)) or hasattr(value, "columns"):
        return False
    if isinstance(value, np.ndarray):
        return value.ndim > 0 and value.dtype.names is None
    return isinstance(value, Iterable)


def text(name: str, value: Any) -> str:
    """A single value, as it would be typed."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, numbers.Real):
        return str(value)
    word = os.fspath(value) if isinstance(value, os.PathLike) else value
    if isinstance(word, str) and word.strip() and "\0" not in word:
        return word
    advice = " Slice the array, or write 'x0:x1,y0:y1,z0:z1'." if name == "crop" else " To try several, use sweep." * is_sequence(value)
    raise DigitalRockError(f"{name} takes one number or text, not {value!r:.60}.{advice}")


def _phase(name: str, value: Any) -> str:
    return f"{value.label}:{material(name, value)}" if isinstance(value, Result) and "label" in value else text(name, value)


def material(name: str, value: Any) -> str:
    """A result stands for the material that it names, or else for one with its moduli."""
    if isinstance(value, Result):
        value = value.get("material") or {symbol: value[key] for symbol, key in _PROPERTIES.items() if key in value}
    return ",".join(f"{key}={text(name, share)}" for key, share in value.items()) if isinstance(value, Mapping) and value else text(name, value)
