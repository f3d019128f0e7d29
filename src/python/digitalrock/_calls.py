"""What each function of _commands does with its arguments. `kinds` gives the type of each, by its name in _types."""
from __future__ import annotations

import json
import os
import re
from pathlib import Path
from typing import Any, Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from ._errors import DigitalRockError
from ._files import read_fields
from ._options import flags, is_sequence, is_swept, material, text, words
from ._results import Fields, LabResult, PoresResult, Result, SegmentResult, StudyResult, SweepResult, UpscaleResult, is_number
from ._session import Session
from ._types import Progress

Kinds = Mapping[str, str]

_REPORT = "report.html"


def read(kinds: Kinds, path: Any, progress: Progress, **options: Any) -> NDArray[Any]:
    with Session(progress) as session:
        return _load(session, *flags(session, options, kinds), session.volume(path))


def filter(kinds: Kinds, volume: Any, progress: Progress, **options: Any) -> NDArray[Any]:
    with Session(progress) as session:
        return _make_volume(session, "filter", kinds, volume, options)[1]


def segment(kinds: Kinds, volume: Any, progress: Progress, **options: Any) -> SegmentResult:
    with Session(progress) as session:
        data, labels = _make_volume(session, "segment", kinds, volume, options)
        preview = next((_read(session.folder / file) for file in data["files"] if file.endswith(".html")), None)
        data["files"] = [file for file in data["files"] if os.path.isabs(file)]
        result = SegmentResult(data, preview)
        result._add({"labels": labels})
        return result


def upscale(kinds: Kinds, volume: Any, progress: Progress, **options: Any) -> UpscaleResult:
    with Session(progress) as session:
        scan = session.volume(volume)
        is_kept = _give_out(session, scan, options)
        data = session.run("upscale", *flags(session, options, kinds), scan)
        if "job" not in data:
            return UpscaleResult(data)
        folder = Path(data["job"]["out"]) if is_kept else session.folder / data["job"].pop("out")
        result = UpscaleResult(data, _read(folder / _REPORT))
        _as_keywords(result.job, kinds, volume=volume, **options)
        if data.get("fields"):
            fields = Fields(data["fields"])
            fields._add(read_fields(folder / data["fields"]["file"]))
            result._add({"fields": fields})
        return result


def pores(kinds: Kinds, volume: Any, progress: Progress, **options: Any) -> PoresResult:
    with Session(progress) as session:
        out = _out(session, options, "out")
        data = session.run("pores", *flags(session, options, kinds), session.volume(volume))
        return PoresResult(data, _read(out / "pores.html"))


def lab(kinds: Kinds, table: Any, progress: Progress, **options: Any) -> LabResult:
    with Session(progress) as session:
        out = _out(session, options, "out")
        data = session.run("lab", *flags(session, options, kinds), session.table(table))
        result = LabResult(data, _read(out / _REPORT))
        _as_keywords(result.job, kinds, **options)
        return result


def study(kinds: Kinds, name: str, volume: Any, progress: Progress, **options: Any) -> StudyResult:
    with Session(progress) as session:
        volumes = list(volume) if isinstance(volume, Iterator) or is_swept("Volume", volume) or getattr(volume, "ndim", 3) == 4 else [volume]
        if not volumes:
            raise DigitalRockError("The list of scans is empty. Give at least one array or path.")
        scans = [session.volume(each) for each in volumes]
        is_kept = _give_out(session, scans[0], options)
        data = session.run("study", *flags(session, options, kinds), text("name", name), *scans)
        folder = Path(data["job"]["out"]) if is_kept else session.folder / data["job"].pop("out")
        result = StudyResult(data, _read(folder / _REPORT))
        for job, scan in [(result.job, volumes[0]), *zip(result.get("jobs", []), volumes)]:
            _as_keywords(job, kinds, volume=scan, **options)
        return result


def sweep(kinds: Kinds, job_keys: frozenset[str], volume: Any, progress: Progress, **options: Any) -> SweepResult:
    given = {name: list(value) if isinstance(value, Iterator) else value for name, value in {"volume": volume, **options}.items()}
    axes = {name: values for name, values in given.items() if name in job_keys and is_swept(kinds[name], values)}
    options = {name: value for name, value in given.items() if name not in axes}
    with Session(progress) as session:
        if _is_job(volume):
            if axes:
                raise DigitalRockError(f"{volume} says what is swept. List {', '.join(axes)} under its [sweep], or give the scan in its place.")
            job = session.volume(options.pop("volume"))
        else:
            job = _write_sweep(session, kinds, axes)
        is_kept = _give_out(session, job, options)
        if not is_kept and any(options[name] for name in ("slurm", "part", "collect")):
            raise DigitalRockError("slurm, part and collect need a folder that lasts. Give out.")
        arguments = flags(session, options, kinds)
        if options["slurm"] and any(file.suffix != ".toml" for file in session.folder.iterdir()):
            raise DigitalRockError("The nodes of a cluster cannot read arrays or mappings from this process. Save them, and give their paths.")
        data = session.run("sweep", *arguments, job)
        folder = Path(data.get("out", "")) if is_kept else session.folder / data.pop("out")
        runs = data["runs"] if isinstance(data.get("runs"), list) and not options["part"] else []
        if runs and all(run["error"] for run in runs):
            raise DigitalRockError(runs[0]["error"], 2 if runs[0]["status"] == "bad_input" else 1)
        result = SweepResult(data, _read(folder / _REPORT) if runs else None)
        table = {heading: _column([run[heading] for run in runs], heading in job_keys) for heading in (runs[0] if runs else ())}
        result._add({"table": table, **{heading: column for heading, column in table.items() if heading not in data}})
        return result


def model(kinds: Kinds, name: str, inputs: Mapping[str, Any], progress: Progress, **options: Any) -> Result:
    with Session(progress) as session:
        arrays = _broadcast({key: value for key, value in inputs.items() if is_sequence(value)})
        assignments = [f"{key}={material(key, value)}" for key, value in inputs.items() if key not in arrays and value is not None]
        if arrays:
            # The count keeps a row of nothing but NaN from passing for an empty line.
            count = next(iter(arrays.values())).size
            file = session.table({"element": np.arange(count), **{key: array.ravel() for key, array in arrays.items()}})
            options["table"] = file if options["table"] is None else options["table"]
            assignments += [f"{key}={key}" + ("" if options["table"] is file else f"@{file}") for key in arrays]
        data = session.run("model", *flags(session, options, kinds), text("name", name), *assignments)
        result = Result(data)
        if arrays and data["rows"] == count and "flag" in data:
            shape = next(iter(arrays.values())).shape
            outputs = list(data)[list(data).index("rows") + 1:list(data).index("flag") + 1]
            result._add({key: np.array(data[key], dtype=object if key == "flag" else float).reshape(shape) for key in outputs})
        return result


def _out(session: Session, options: dict[str, Any], temporary: str) -> Path:
    """Where a command writes: the caller's place, or else a temporary one."""
    [options["out"]] = words(session, "out", "Path", session.folder / temporary if options["out"] is None else options["out"])
    return Path(options["out"])


def _make_volume(session: Session, command: str, kinds: Kinds, volume: Any, options: dict[str, Any]) -> tuple[dict[str, Any], NDArray[Any]]:
    """Runs a command that writes a volume, and reads that."""
    out = _out(session, options, "voxels.npy")
    data = session.run(command, *flags(session, options, kinds), session.volume(volume))
    if out.suffix == ".npy":
        return data, np.load(out)
    shape = ["--size=" + "x".join(map(str, data["size"])), "--dtype=" + data.get("dtype", "u8")]
    return data, _load(session, *(shape if ".raw" in Path(out.name.lower()).suffixes else []), str(out), warns=False)


def _load(session: Session, *arguments: str, warns: bool = True) -> NDArray[Any]:
    file = session.folder / "the array.npy"
    session.run("convert", *arguments, str(file), warns=warns)
    voxels: NDArray[Any] = np.load(file)
    return voxels


def _as_keywords(job: Result, kinds: Kinds, /, **given: Any) -> None:
    """Makes a result's job the keywords that repeat the call. Temporary files are gone, and a scan is too large to hold on to."""
    job._keep(given)
    for name, value in given.items():
        kind = kinds.get(name, "Volume")
        if name in job and kind in ("Volume", "Table", "Calibration") and not isinstance(value, (str, os.PathLike, type(None))):
            job._add({name: None if name == "volume" else value})


def _is_job(path: Any) -> bool:
    return isinstance(path, (str, os.PathLike)) and Path(path).suffix.lower() == ".toml"


def _give_out(session: Session, source: str, options: dict[str, Any]) -> bool:
    """Gives a run a temporary folder, for its report, unless the caller or the job file names one. Returns whether they do."""
    job = _read(Path(source)) if _is_job(source) else None
    if options["out"] is not None or re.search(r"""^\W*out["']?\s*=""", re.sub("#.*|\0", "", job or ""), re.MULTILINE | re.IGNORECASE):
        return True
    options["out"] = session.folder / "out"
    return False


def _read(path: Path) -> str | None:
    return path.read_text(encoding="utf-8", errors="replace") if path.is_file() else None


def _write_sweep(session: Session, kinds: Kinds, axes: Mapping[str, Any]) -> str:
    lines = ["[sweep]"]
    for name, values in axes.items():
        choices = [words(session, name, kinds[name], value) for value in values]
        if not all(choices):
            raise DigitalRockError(f"The sweep of {name} holds an empty value. Give each run's {name} in full.")
        # A list of texts is the same in JSON and in TOML.
        lines.append(f"{name} = {json.dumps(choices, ensure_ascii=False)}")
    job = session.folder / "sweep.toml"
    job.write_text("\n".join(lines), encoding="utf-8")
    return str(job)


def _column(cells: list[Any], is_key: bool) -> NDArray[Any]:
    # The swept values come as they were typed.
    if is_key or all(map(is_number, cells)):
        try:
            return np.array(cells, dtype=float)
        except ValueError:
            pass
    return np.array(cells)


def _broadcast(inputs: Mapping[str, Any]) -> dict[str, NDArray[np.float64]]:
    try:
        arrays = [np.ma.filled(np.ma.array(values, dtype=float), np.nan) for values in inputs.values()]
        return dict(zip(inputs, np.broadcast_arrays(*arrays)))
    except (TypeError, ValueError) as error:
        raise DigitalRockError(f"{', '.join(inputs)} must be arrays of numbers that broadcast together: {error}") from None
