"""What the keywords take."""
from __future__ import annotations

import os
from typing import Any, Callable, Iterable, Mapping, Protocol, Sequence, TypeVar, Union

from numpy.typing import ArrayLike

from ._results import Result, SegmentResult


class Columns(Protocol):
    """A table as columns under their headings, such as a dict or a pandas DataFrame."""

    def keys(self) -> Iterable[Any]: ...

    def __getitem__(self, heading: Any, /) -> Any: ...


Value = TypeVar("Value")

Path = Union[str, "os.PathLike[str]"]
Volume = Union[Path, ArrayLike, SegmentResult]
Volumes = Union[Volume, Sequence[Volume]]
Table = Union[Path, Columns]
Rock = Union[Path, Result]
Calibration = Union[Path, Result]
Size = Union[str, int, Sequence[int]]
Text = Union[str, float]
Numbers = Union[str, ArrayLike]
Interval = Union[str, Sequence[float]]
Vector = Union[str, ArrayLike]
Material = Union[str, Mapping[str, float], Result]
Texts = Union[str, Sequence[str]]
Paths = Union[Path, Sequence[Path]]
Assignments = Union[Texts, Mapping[str, Interval]]
Phases = Union[Texts, Mapping[int, Material], Sequence[Result]]
Progress = Union[bool, Callable[[str, float], object]]
Swept = Union[Value, Iterable[Value]]
