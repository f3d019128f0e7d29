"""The program's JSON, as objects."""
from __future__ import annotations

import html
import json
from typing import Any, Container, Iterator, List, Mapping, Optional

import numpy as np
from numpy.typing import NDArray

# Lists that no one computes with as arrays.
_LISTS = {"size", "iterations", "flag"}
# Those that have their columns even if they are empty.
_RECORDS = {"pores", "grains", "runs", "fits"}


class Result(Mapping[str, Any]):
    """The keys of a command's JSON, as attributes and as items.

    Lists of numbers are arrays, in which a missing value is NaN; elsewhere it is None.
    """

    report: Optional[str] = None
    """The report as HTML, where the command writes one."""

    def __init__(self, data: Mapping[str, Any], report: str | None = None) -> None:
        self._data = data
        self._values = {key: _convert(key, value) for key, value in data.items()}
        self.report = report

    def to_json(self) -> str:
        """The result as the command's --json prints it, and so without labels and fields."""
        return json.dumps(self._data, indent=2)

    def __getattr__(self, key: str) -> Any:
        try:
            return vars(self)["_values"][key]
        except KeyError:
            raise AttributeError(f"{type(self).__name__} has no key '{key}'") from None

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self._data == other._data

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *filter(str.isidentifier, self)]

    def __repr__(self) -> str:
        width = max(map(len, self), default=0)
        return "\n".join(f"{key:>{width}}: {_brief(value)}" for key, value in self.items() if value is not None)

    def _repr_html_(self) -> str | None:
        if self.report is None:
            return None
        # The frame keeps the report's styles apart from the notebook's. A bare "#section" in it would lead to the notebook's address.
        page = html.escape(self.report.replace('<a href="#', '<a href="about:srcdoc#'))
        return f'<iframe title="Report" sandbox srcdoc="{page}" style="width: 100%; height: 48em; border: 0; resize: vertical"></iframe>'

    def _add(self, values: Mapping[str, Any]) -> None:
        self._values.update(values)

    def _keep(self, keys: Container[str]) -> None:
        self._values = {key: value for key, value in self._values.items() if key in keys}


class Records(List[Result]):
    """A list of results of one kind. Each of their keys is also a column: pores.aspect_ratio is an array."""

    def __getattr__(self, key: str) -> NDArray[Any]:
        if key.startswith("_") or not all(key in record for record in self):
            raise AttributeError(f"These records have no key '{key}'")
        cells = [record._data[key] for record in self]
        column = _convert(key, cells)
        if isinstance(column, np.ndarray):
            return column
        return np.array(cells) if all(isinstance(cell, (bool, str)) for cell in cells) else _objects(column)


class Fields(Result):
    """What `fields=True` gives, in z, y, x. Tensors end in xx, yy, zz, xy, yz, xz, and the displacement, on the nodes, in x, y, z."""

    displacement: NDArray[np.float32]
    label: NDArray[np.uint8]
    strain: NDArray[np.float32]
    stress_mpa: NDArray[np.float32]
    energy_density_j_m3: NDArray[np.float32]
    stress_concentration: NDArray[np.float32]


class UpscaleResult(Result):
    """The moduli of a rock. The stiffness is in the order 11, 22, 33, 23, 13, 12, where 1 is x, an array's last axis."""

    size: list[int]
    porosity: float
    bulk_modulus_gpa: float
    shear_modulus_gpa: float
    stiffness_gpa: NDArray[np.float64]
    density_g_cm3: float
    vp_km_s: Optional[float]
    vs_km_s: Optional[float]
    converged: bool
    segmented: Optional[Result]
    fields: Optional[Fields]
    warnings: list[str]
    notes: list[str]


class SegmentResult(Result):
    """A segmented scan. Its labels are in z, y, x."""

    labels: NDArray[np.uint8]
    porosity: float
    warnings: list[str]
    notes: list[str]


class PoresResult(Result):
    """The pores and the grains of a scan, largest first."""

    porosity: float
    pores: Records
    grains: Records
    warnings: list[str]
    notes: list[str]


class StudyResult(Result):
    """What a study found, in words and in figures, and its runs."""

    summary: str
    findings: Optional[Result]
    runs: Records
    warnings: list[str]
    notes: list[str]


class LabResult(Result):
    """Shapiro's model, with one fit for each sample and loading branch."""

    fits: Records
    warnings: list[str]
    notes: list[str]


class SweepResult(Result):
    """Many runs. `table` holds the columns of results.csv, and each is an attribute too."""

    table: dict[str, NDArray[Any]]


def is_number(value: object) -> bool:
    """Whether a value of JSON has a place in an array of floats."""
    return value is None or type(value) in (int, float)


def _convert(key: str, value: Any) -> Any:
    if isinstance(value, dict):
        return Result(value)
    if not isinstance(value, list) or key in _LISTS or not (value or key in _RECORDS):
        return value
    if all(isinstance(item, dict) for item in value):
        return Records(map(Result, value))
    if are_numbers(value):
        return np.array(value, dtype=float)
    items = [_convert(key, item) for item in value]
    is_table = all(isinstance(item, np.ndarray) and item.shape == items[0].shape for item in items)
    return np.array(items) if is_table else items


def are_numbers(values: list[Any]) -> bool:
    """Looks at one of each type, since a list may have millions."""
    return all(map(is_number, dict(zip(map(type, values), values)).values()))


def _objects(items: list[Any]) -> NDArray[np.object_]:
    # np.array would look inside them.
    array = np.empty(len(items), object)
    for index, item in enumerate(items):
        array[index] = item
    return array


def _brief(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, np.ndarray):
        return np.array2string(value, precision=4, threshold=6) if value.ndim == 1 else f"array of shape {value.shape}"
    if isinstance(value, Mapping):
        text = f"{{{', '.join(value)}}}"
    elif isinstance(value, list) and value and isinstance(value[0], (Result, np.ndarray)):
        text = f"list of {len(value)}"
    else:
        text = str(value)
    return text if len(text) <= 80 else text[:77] + "..."
