#!/usr/bin/env python3
"""Writes digitalrock/_commands.py from the program's own description of its commands, so that every option is a typed keyword.

    src/python/generate.py PROGRAM...

scripts/pack --python runs it, and the file is not committed.
"""
from __future__ import annotations

import json
import subprocess
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Mapping

HERE = Path(__file__).resolve().parent
Option = Mapping[str, Any]

HEAD = '''\
"""The functions, with a keyword for each option of their commands. src/python/generate.py writes this file: do not edit it."""
from __future__ import annotations

from typing import Any, Literal

from numpy.typing import ArrayLike, NDArray

from . import _calls
from ._errors import checks_keywords
from ._results import LabResult, PoresResult, Result, SegmentResult, StudyResult, SweepResult, UpscaleResult
from ._types import (
    Assignments, Calibration, Interval, Material, Numbers, Path, Paths, Phases, Progress, Rock, Size, Swept, Table, Text, Texts, Vector,
    Volume, Volumes)

__version__ = "{version}"
'''

# The type of an option, by what stands for its value in the help; or else by the type that the program gives it.
BY_PLACEHOLDER = {
    "VOLUME": "Volume", "TABLE": "Table", "RESULT.json": "Rock", "XxYxZ": "Size", "MATERIAL": "Material", "LABEL:MATERIAL": "Phases",
    "FILE": "Path", "DIR": "Path", "FILE|DIR": "Paths", "TOP:BASE": "Interval",
}
BY_NAME = {"table": "Table", "threshold": "Numbers", "contacts_from": "Calibration"}
BY_TYPE = {"boolean": "bool", "integer": "int", "number": "float", "text": "Text"}


@dataclass
class Function:
    name: str
    returns: str
    summary: str
    # Its positional arguments, each with its type and its help.
    subjects: Mapping[str, tuple[str, str]]
    # Where the command has another name, and options that the function has no use for.
    command: str = ""
    without: tuple[str, ...] = ()


SCAN = {"volume": ("Volume", "An array in z, y, x, in which 0 or False is the pore; or the path of a scan or of a job file")}
FUNCTIONS = [
    Function("read", "NDArray[Any]", "Read a scan in any format, or a crop of it, as an array in z, y, x",
             {"path": ("Path", "A file, a folder of slices, or a job file")}, command="convert", without=("overwrite",)),
    Function("filter", "NDArray[Any]", "Take a scan's artefacts and noise out, and give the greys that segment would label", SCAN),
    Function("segment", "SegmentResult", "Filter and segment a scan, and give its labels", SCAN),
    Function("upscale", "UpscaleResult", "From a scan to the rock's moduli: filter, segment, solve, and compare with the lab", SCAN),
    Function("pores", "PoresResult", "Split a scan into pores and grains, and measure their sizes, shapes and contacts", SCAN),
    Function("lab", "LabResult", "Fit Shapiro's soft-porosity model to measurements under pressure, and compare with a digital rock",
             {"table": ("Table", "Velocities, moduli or strains against pressure: a path, or a mapping of headings to columns")}),
    Function("sweep", "SweepResult", "Upscale with every combination of the keywords that are given as lists, and give one table",
             {"volume": ("Swept[Volume]", "An array or a path, or a list of them; or a job file with a [sweep] table")}),
    Function("study", "StudyResult", "How the moduli vary among scans, among their parts, or with the threshold or the resolution",
             {"name": ("str", "The study: trend, subvolumes, threshold, size or resolution"),
              "volume": ("Volumes", "An array or a path; for a trend, a list of them")}),
    Function("model", "Result", "Run a rock-physics model. Its inputs are keywords: numbers, arrays that broadcast together, or columns of table",
             {"name": ("str", "The model; model('list').models describes them all")}),
]


def kind_of(option: Option) -> str:
    if kind := BY_NAME.get(option["name"]) or BY_PLACEHOLDER.get(option["placeholder"]):
        return kind
    if option["repeatable"]:
        return "Assignments" if "=" in option["placeholder"] else "Texts"
    if "," in option["placeholder"] and ":" not in option["placeholder"]:
        return "Vector"
    return "Path" if option["is_path"] else BY_TYPE[option["type"]]


def annotation(function: Function, option: Option) -> str:
    one = f"Literal{json.dumps(option['choices'])}" if option["choices"] else kind_of(option)
    return f"Swept[{one}]" if function.name == "sweep" and option["sweepable"] else one


def wrapped(text: str, indent: int) -> list[str]:
    return textwrap.wrap(text, 140, initial_indent=" " * indent, subsequent_indent=" " * indent, break_on_hyphens=False)


def entry(name: str, meaning: str) -> list[str]:
    return [f"    {name}", *wrapped(meaning.replace("\\", "\\\\") + ".", 8)]


def define(function: Function, options: list[Option]) -> list[str]:
    keywords = [option for option in options if option["name"] not in ("json", *function.subjects, *function.without)]
    is_model, is_sweep = function.name == "model", function.name == "sweep"
    kinds = f"_{function.name.upper()}"
    lines = ["", "", f"{kinds} = {{"]
    lines += wrapped(" ".join(f'"{option["name"]}":\0"{kind_of(option)}",' for option in options if option["name"] != "json"), 4)
    lines += ["}"]
    if is_sweep:
        lines += ["_SWEEPABLE = frozenset({", *wrapped(" ".join(f'"{option["name"]}",' for option in options if option["sweepable"]), 4), "})"]
    lines += ["", "", *([] if is_model else ["@checks_keywords"]), f"def {function.name}("]
    lines += [*(f"    {name}: {kind}," for name, (kind, _) in function.subjects.items()), "    *,"]
    lines += [f"    {option['name']}: {annotation(function, option)} | None = None," for option in keywords]
    lines += ["    progress: Progress = True,", *(["    **inputs: ArrayLike | Material | None,"] if is_model else []), f") -> {function.returns}:"]
    lines += [f'    """{function.summary}.', "", "    Parameters", "    ----------"]
    lines += [line for name, (_, meaning) in function.subjects.items() for line in entry(name, meaning)]
    for option in keywords:
        form = f" : {option['placeholder']}" if option["placeholder"] and option["type"] == "text" else ""
        default = f" (default: {option['default']})" if option["default"] not in (None, "false") else ""
        lines += entry(option["name"] + form, option["help"] + default)
    lines += [*entry("progress", "Whether long work shows its progress; or a function to call with the stage and the share of it done"), '    """']
    lines += [f"    return _calls.{function.name}({kinds}, {'_SWEEPABLE, ' * is_sweep}**locals())"]
    return [line.replace("\0", " ") for line in lines]


def generate(program: list[str]) -> str:
    described = json.loads(subprocess.run([*program, "help", "--json"], check=True, stdout=subprocess.PIPE).stdout)
    options = {command["name"]: command["options"] for command in described["commands"]}
    lines = HEAD.format(version=described["version"]).splitlines()
    lines += [line for each in FUNCTIONS for line in define(each, options[each.command or each.name])]
    return "\n".join(lines).replace("\n\n\n", "\n\n", 1) + "\n"


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    (HERE / "digitalrock" / "_commands.py").write_bytes(generate(sys.argv[1:]).encode())
