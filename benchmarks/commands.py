"""Times every command through the shell, C# and Python, on a small and a large input, with its peak memory. About five minutes on two cores.

    scripts/pack --python && scripts/with-wheel python benchmarks/commands.py [--scan GREYS] [--only PATTERN] [--rounds N]

Each time is of a whole process, start-up included, and the least of its rounds. The inputs are made from a seed by other means than the
product's own generator, and nothing was tuned to them. "Script" is the nearest that a user would write with NumPy, SciPy and scikit-image:
it checks nothing, and does less.
"""
import argparse
import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple, Optional

PROJECT = Path(__file__).resolve().with_name("DigitalRock.Benchmarks")
PROGRAM = os.environ.get("DIGITALROCK_PROGRAM") or Path(importlib.util.find_spec("digitalrock").origin).with_name("program") / "digitalrock"
SIZES = {"small": ((53, 67, 61), 1_000), "large": ((181, 197, 229), 1_000_000)}
WAYS = ["shell", "csharp", "python", "script"]


class Case(NamedTuple):
    """The command's words, the name of its twin in PublicCalls.cs, its Python, and the script. `over` names the case to compare with."""
    name: str
    shell: str
    csharp: Optional[str] = None
    python: Optional[str] = None
    script: Optional[str] = None
    over: str = "upscale"


# Python's functions are given arrays, which they must first have read.
GREYS, LABELS = "np.load('greys.npy')", "np.load('labels.npy')"
SMOOTH = "import tifffile; from scipy import ndimage; from skimage import filters; g = ndimage.gaussian_filter(tifffile.imread('greys.tif'), 1.0); "
SOLID = SMOOTH + "s = g > filters.threshold_otsu(g); "
LOG = "model gassmann --table log.csv fluid_gpa=2.25 "
GASSMANN = "k, m, p = np.loadtxt('log.csv', delimiter=',', skiprows=1).T[2:]; w = k + (1 - k / m)**2 / (p / 2.25 + (1 - p) / m - k / m**2); "
CASES = [
    Case("upscale", "upscale greys.tif", "upscale", f"dr.upscale({GREYS})"),
    Case("upscale --out", "upscale greys.tif --out out", "report"),
    Case("upscale --threshold otsu", "upscale greys.tif --threshold otsu"),
    Case("upscale --uncertainty", "upscale greys.tif --uncertainty"),
    Case("upscale --contacts fit", "upscale greys.tif --contacts fit --lab lab.csv"),
    Case("upscale --contacts fit-both", "upscale greys.tif --contacts fit-both --lab lab.csv"),
    Case("upscale --fields", "upscale greys.tif --fields --out out"),
    Case("upscale labels", "upscale labels.npy", "labels", f"dr.upscale({LABELS})"),
    Case("upscale labels --subvoxel", "upscale labels.npy --subvoxel", over="upscale labels"),
    Case("sweep, four fluids", "sweep fluids.toml --out out", python=f"dr.sweep({GREYS}, fluid=['brine', 'oil', 'gas', 'co2'])"),
    Case("study trend", "study trend greys.tif --out out", "trend", f"dr.study('trend', {GREYS})"),
    Case("inspect", "inspect greys.tif", script=SOLID + "np.histogram(g, 256); ndimage.label(s); ndimage.label(~s)"),
    Case("convert", "convert greys.tif out.npy", "read", "dr.read('greys.tif')", "import tifffile; np.save('out', tifffile.imread('greys.tif'))"),
    Case("filter", "filter greys.tif --out out.tif", "filter", f"dr.filter({GREYS})", SMOOTH + "tifffile.imwrite('out.tif', g)"),
    Case("segment", "segment greys.tif --out out.tif", "segment", f"dr.segment({GREYS})", SOLID + "tifffile.imwrite('out.tif', s.view('u1'))"),
    Case("pores", "pores labels.npy --out out", python=f"dr.pores({LABELS})"),
    Case("mesh to STL", "mesh greys.tif --out out.stl",
         script=SOLID + "from skimage import measure; v, t, _, _ = measure.marching_cubes(g, filters.threshold_otsu(g)); v[t].tofile('out.stl')"),
    Case("mesh to VTU", "mesh labels.npy --out out.vtu"),
    Case("generate", "generate grains --size {size} --out out.tif"),
    Case("lab, velocities", "lab lab.csv --out out", "lab", "dr.lab('lab.csv')"),
    Case("lab, strains", "lab strain.csv --lab-porosity 0.2 --out out", "strain", "dr.lab('strain.csv', lab_porosity=0.2)"),
    Case("model to CSV", LOG + "--out out.csv", script=GASSMANN + "np.savetxt('out.csv', np.c_[k, k, k, m, p, w], '%.9g', ',')"),
    Case("model to LAS", LOG + "--out out.las"),
    Case("model to JSON", LOG + "--json", script=GASSMANN + "import json; print(json.dumps(w.tolist()))",
         python="k, m, p = np.load('log.npy'); dr.model('gassmann', dry_gpa=k, mineral_gpa=m, porosity=p, fluid_gpa=2.25)"),
    Case("validate", "validate"),
    Case("devices", "devices"),
]


def make_inputs(size, scan=None):
    """A rock from a Gaussian random field, as a scanner with blur, noise and beam hardening would show it; and tables of its length."""
    import numpy as np
    import tifffile
    from scipy import ndimage

    import digitalrock

    (shape, rows), random = SIZES[size], np.random.default_rng(20)
    if scan:
        greys = digitalrock.read(scan, progress=False)
    else:
        field = ndimage.gaussian_filter(random.standard_normal(shape, "f4"), 3.5)
        solid = ndimage.gaussian_filter((field > np.quantile(field, 0.21)).astype("f4"), 0.9)
        _, y, x = np.ogrid[-1:1:1j, -1:1:shape[1] * 1j, -1:1:shape[2] * 1j]
        greys = (9000 + 14000 * solid * (1 + 0.03 * (x * x + y * y)) + random.normal(0, 700, shape)).astype("u2")
    tifffile.imwrite("greys.tif", greys)
    np.save("greys.npy", greys)
    np.save("labels.npy", digitalrock.segment(greys, no_preview=True, progress=False).labels)
    Path("fluids.toml").write_text("volume = 'greys.tif'\n[sweep]\nfluid = ['brine', 'oil', 'gas', 'co2']\n")
    Path("size").write_text("x".join(map(str, greys.shape[::-1])))

    def table(name, **columns):
        np.savetxt(name, np.column_stack(list(columns.values())), "%.7g", ",", header=",".join(columns), comments="")

    pressure = np.array([2, 5, 10, 15, 20, 30, 40, 60])
    soft = np.exp(-pressure / 14)
    table("lab.csv", pressure_mpa=pressure, vp_km_s=4.05 - 0.9 * soft, vs_km_s=2.6 - 0.55 * soft, density_g_cm3=0 * soft + 2.1)
    pressure = np.linspace(0.5, 60, rows)
    strain = -pressure / 15000 - 0.002 * (1 - np.exp(-pressure / 14)) + random.normal(0, 2e-6, rows)
    table("strain.csv", pressure_mpa=pressure, volumetric_strain=strain)
    porosity, mineral = random.uniform(0.05, 0.3, rows), random.uniform(33, 40, rows)
    dry = mineral * (1 - porosity / 0.4)
    table("log.csv", depth=1000 + 0.01 * np.arange(rows), gamma_api=random.uniform(20, 120, rows), dry_gpa=dry, mineral_gpa=mineral,
          porosity=porosity)
    np.save("log.npy", [dry, mineral, porosity])


def words(case, way):
    code = getattr(case, way)
    if way == "shell":
        return [PROGRAM, *shlex.split(code.format(size=Path("size").read_text()))]
    if way == "csharp":
        return [PROJECT / "bin/Release/net10.0/DigitalRock.Benchmarks", "call", code]
    # Python and the program that it starts are in memory together, and the system would tell only the larger.
    peak = "import resource as r; open('peak', 'w').write(str(sum(r.getrusage(who).ru_maxrss for who in (r.RUSAGE_SELF, r.RUSAGE_CHILDREN))))"
    return [sys.executable, "-c", f"import numpy as np{', digitalrock as dr' * (way == 'python')}; {code}; {peak}"]


def measure(command):
    """The seconds, the seconds of processor time, and the peak in MB."""
    with open("messages", "w+") as messages:
        began = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=messages).pid, 0)
        seconds = time.perf_counter() - began
    if status:
        sys.exit(f"{shlex.join(map(str, command))} failed:\n{Path('messages').read_text()}")
    kilobytes = int(Path("peak").read_text()) if Path("peak").exists() else usage.ru_maxrss
    for written in [*Path().glob("out*"), *Path().glob("peak"), *Path().glob(".digitalrock*")]:
        shutil.rmtree(written) if written.is_dir() else written.unlink()
    return seconds, usage.ru_utime + usage.ru_stime, kilobytes * 1024 / 1e6


def run(cases, ways, rounds):
    """Prints a table. The case that most are compared with runs again after every fifth, so that one slow moment cannot move all ratios."""
    best = {}
    for _ in range(rounds):
        for number, each in enumerate(cases):
            for case, way in [(each, way) for way in ways if getattr(each, way)] + [(cases[0], "shell")] * (number % 5 == 4):
                found = measure(words(case, way))
                best[case.name, way] = tuple(map(min, found, best.get((case.name, way), found)))

    print("| Command | Seconds | Processor | MB | Over `upscale` | C# | Python | Script |\n" + "|---" * 8 + "|")
    for case in cases:
        seconds, processor, megabytes = best[case.name, "shell"]
        others = [best.get((case.name, way)) for way in WAYS[1:]]
        cells = [f"{seconds:.2f}", f"{processor:.2f}", f"{megabytes:.0f}", f"{seconds / best[case.over, 'shell'][0]:.2f}"]
        cells += [f"{other[0] / seconds:.2f}, {other[2]:.0f} MB" if other else "" for other in others]
        print(f"| {case.name} | {' | '.join(cells)} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--scan", type=os.path.abspath, help="a greyscale scan to take the place of the large rock")
    parser.add_argument("--only", default="", help="a regular expression for the names of the cases")
    parser.add_argument("--sizes", nargs="+", choices=SIZES, default=list(SIZES))
    parser.add_argument("--ways", nargs="*", choices=WAYS[1:], default=WAYS[1:], help="those besides the shell")
    parser.add_argument("--rounds", type=int, default=1)
    options = parser.parse_args()
    chosen = [case for case in CASES if re.search(options.only, case.name)]
    cases = [case for case in CASES if case in chosen or case.name in {"upscale", *(each.over for each in chosen)}]
    if "csharp" in options.ways:
        subprocess.run(["dotnet", "build", PROJECT, "-c", "Release", "-p:RunAnalyzers=false"], stdout=sys.stderr, check=True)

    for size in options.sizes:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            # In a process of its own, since a child's peak begins at the size of its parent.
            making = f"import commands; commands.make_inputs({size!r}, {options.scan if size == 'large' else None!r})"
            subprocess.run([sys.executable, "-B", "-c", making], env={**os.environ, "PYTHONPATH": str(PROJECT.parent)}, check=True)
            print(f"\n{Path('size').read_text()} voxels and {SIZES[size][1]:,} rows. C#, Python and Script give their time over the shell's.\n")
            run(cases, ["shell", *options.ways], options.rounds)


if __name__ == "__main__":
    main()
