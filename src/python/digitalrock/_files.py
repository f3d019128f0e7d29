"""Arrays and tables to the files that the program reads, and its fields back to arrays."""
from __future__ import annotations

import csv
import re
from pathlib import Path
from typing import Any, Mapping

import numpy as np
from numpy.typing import NDArray

from ._errors import DigitalRockError

_ROWS_AT_ONCE = 10_000


def write_volume(path: Path, voxels: Any) -> None:
    """Writes a .npy file, with no copy of more than one plane."""
    if np.ma.is_masked(voxels):
        raise DigitalRockError("The volume is a masked array, and its mask would be lost. Slice out the rock, or give it .filled(VALUE).")
    try:
        array = np.asarray(voxels)
    except ValueError as error:
        raise DigitalRockError(f"The volume is no array: {error}") from None
    if array.dtype.kind not in "buif":
        what = f"an array of {array.dtype}" if array.ndim else type(voxels).__name__
        raise DigitalRockError(f"A volume is a path or an array of real numbers, not {what}.")
    if array.ndim != 3 or array.size == 0:
        raise DigitalRockError(f"A volume has voxels along three axes, z, y and x, but this array has the shape {array.shape}.")

    dtype = np.dtype(np.float32) if array.dtype.kind == "f" and array.itemsize not in (4, 8) else array.dtype
    # Written as it lies in memory, which is far the quickest.
    is_fortran = abs(array.strides[0]) < abs(array.strides[2])
    with path.open("wb") as file:
        header = {"descr": dtype.str, "fortran_order": is_fortran, "shape": array.shape}
        np.lib.format.write_array_header_1_0(file, header)
        for plane in array.T if is_fortran else array:
            file.write(np.ascontiguousarray(plane, dtype).data)


def write_table(path: Path, table: Any) -> None:
    """Writes a CSV file. A single value stands for a whole column of it."""
    headings = getattr(getattr(table, "dtype", None), "names", None) or (list(table.keys()) if hasattr(table, "keys") else None)
    if not headings:
        raise DigitalRockError(
            f"A table is a path or a mapping of columns, such as {{'pressure_mpa': [5, 10], 'vp_km_s': [3.8, 3.9]}}, not {table!r:.60}.")
    columns = {str(heading): _cells(heading, table[heading]) for heading in headings}
    lengths = {heading: len(cells) for heading, cells in columns.items() if cells.ndim}
    if len(set(lengths.values())) > 1:
        counts = ", ".join(f"{heading} has {length}" for heading, length in lengths.items())
        raise DigitalRockError(f"The columns differ in length: {counts}. Give NaN for a missing value.")
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        count = max(lengths.values(), default=1)
        # As text, a long table takes many times its own memory.
        for first in range(0, count, _ROWS_AT_ONCE):
            parts = (np.broadcast_to(cells, count)[first:first + _ROWS_AT_ONCE].tolist() for cells in columns.values())
            writer.writerows(zip(*(["" if cell != cell else cell for cell in part] for part in parts)))


def _cells(heading: object, column: Any) -> NDArray[Any]:
    if type(column) is np.ndarray and column.ndim == 1 and column.dtype.kind in "fiu":
        return column
    cells = np.array(column, dtype=object)
    if cells.ndim > 1:
        raise DigitalRockError(f"A column is a list of values, but {heading} has the shape {cells.shape}.")
    if np.ma.is_masked(column):
        cells[column.mask] = None
    return np.array([_cell(value) for value in cells.flat], dtype=object).reshape(cells.shape)


def _cell(value: object) -> str:
    if isinstance(value, (str, bytes)):
        return value if isinstance(value, str) else value.decode(errors="replace")
    # The last two are how pandas marks a missing value.
    return "" if str(value) in ("None", "nan", "<NA>", "NaT") else str(value)


def read_fields(path: Path) -> Mapping[str, NDArray[Any]]:
    """The arrays of the program's fields.vti, in z, y, x, and then any components."""
    with path.open("rb") as file:
        head = file.read(1 << 14)
        start = head.index(b"_", head.index(b"<AppendedData")) + 1
        header = head[:start].decode("ascii")
        nx, ny, nz = map(int, re.findall(r'WholeExtent="0 (\d+) 0 (\d+) 0 (\d+)"', header)[0])
        fields = {}
        for section, more in ("PointData", 1), ("CellData", 0):
            for tag in re.findall("<DataArray (.*)/>", header.split(f"{section}>")[1]):
                about = dict(re.findall(r'(\w+)="([^"]*)"', tag))
                components = [int(about["NumberOfComponents"])] if "NumberOfComponents" in about else []
                shape = [nz + more, ny + more, nx + more, *components]
                # Eight bytes give each array's length.
                file.seek(start + int(about["offset"]) + 8)
                fields[about["Name"]] = np.fromfile(file, about["type"].lower(), int(np.prod(shape))).reshape(shape)
    return fields
