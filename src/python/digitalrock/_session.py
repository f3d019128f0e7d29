"""One call of this package: its temporary files, and the commands that it runs."""
from __future__ import annotations

import json
import os
import tempfile
from pathlib import Path
from typing import Any, Callable

from . import _files, _program
from ._errors import DigitalRockError, warn
from ._progress import ProgressDisplay
from ._results import Result, SegmentResult, are_numbers
from ._types import Progress

_INTERRUPTED = 130


class Session:
    """Used in a with statement, which leaves nothing behind."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._temporary = tempfile.TemporaryDirectory(prefix="digitalrock-")
        self.folder = Path(self._temporary.name).absolute()

    def __enter__(self) -> Session:
        return self

    def __exit__(self, kind: object, failure: object, trace: object) -> None:
        self._temporary.cleanup()
        if isinstance(failure, OSError):
            raise DigitalRockError(f"{failure}\nArrays and results pass through {self.folder.parent}; TMPDIR names another folder.", 1) from failure

    def volume(self, value: Any) -> str:
        """The path of a scan, which is written first if it is an array."""
        return self._input(value.labels if isinstance(value, SegmentResult) else value, "array", ".npy", _files.write_volume)

    def table(self, value: Any) -> str:
        return self._input(value, "table", ".csv", _files.write_table)

    def rock(self, value: Any) -> str:
        return self._input(value, "result", ".json", _write_result)

    def calibration(self, value: Any) -> str:
        """The path of a calibration of contacts, which may be that in a result."""
        for key in "contacts", "calibration":
            value = value[key] if isinstance(value, Result) and value.get(key) is not None else value
        return self._input(value, "contacts", ".json", _write_result)

    def run(self, *arguments: str, warns: bool = True) -> dict[str, Any]:
        """A command's JSON. An answer is returned whatever the exit code: its warnings say what is wrong with it."""
        output, display = self.folder / "answer.json", ProgressDisplay()
        report = self._progress if callable(self._progress) else display.show if self._progress else _ignore
        try:
            exit_code, messages = _program.run([*arguments, "--json"], output, report)
        finally:
            display.clear()
        if exit_code == _INTERRUPTED:
            raise KeyboardInterrupt
        for warning in messages.warnings if warns else ():
            warn(self._without_folder(warning))
        answer = output.read_text(encoding="utf-8")
        if messages.errors or (exit_code != 0 and not answer):
            told = messages.errors or [f"The program ended with code {exit_code}. If it was killed, the memory may have run out.", *messages.others]
            raise DigitalRockError(self._without_folder("\n".join(told)), exit_code)
        # Of several MPI ranks, only the first has an answer.
        data: dict[str, Any] = self._without_folder(json.loads(answer or "{}"))
        for key, told in ("warnings", messages.warnings), ("notes", messages.notes):
            data.setdefault(key, self._without_folder(told))
        return data

    def _input(self, value: Any, stem: str, suffix: str, write: Callable[[Path, Any], None]) -> str:
        if isinstance(value, (str, os.PathLike)):
            if not os.fspath(value) or "\0" in os.fspath(value):
                raise DigitalRockError(f"{value!r} is no path.")
            return os.path.abspath(os.path.expanduser(value))
        earlier = len(list(self.folder.glob(f"{stem}*{suffix}")))
        path = self.folder / f"{stem}{earlier + 1 if earlier else ''}{suffix}"
        write(path, value)
        return str(path)

    def _without_folder(self, value: Any) -> Any:
        """Temporary files are gone by the time that anyone reads of them, so only their names are told."""
        if isinstance(value, dict):
            return {key: self._without_folder(item) for key, item in value.items()}
        if isinstance(value, list) and not are_numbers(value):
            return [self._without_folder(item) for item in value]
        return value.replace(f"{self.folder}{os.sep}", "") if isinstance(value, str) else value


def _ignore(stage: str, fraction: float) -> None:
    pass


def _write_result(path: Path, result: Any) -> None:
    if not isinstance(result, Result):
        raise DigitalRockError(f"A result is what an earlier call returned, or the path where it was stored; not {result!r:.60}.")
    path.write_text(result.to_json(), encoding="utf-8")
