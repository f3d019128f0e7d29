import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import digitalrock
from digitalrock import DigitalRockError, DigitalRockWarning

BLOCK = np.ones((4, 4, 4), np.uint8)

# Tells when it is solving, which at this tolerance it would do for minutes.
LONG_RUN = """
import numpy as np, digitalrock
voxels = np.random.default_rng(1).random((96, 96, 96)) > 0.55
digitalrock.upscale(voxels, phase="0:pore", tol=1e-6, threads=1, progress=lambda stage, fraction: stage == "solve" and print(stage, flush=True))
"""


@pytest.mark.parametrize("call, message", [
    (lambda: digitalrock.upscale(BLOCK, solid="calcit"), "calcite"),
    (lambda: digitalrock.upscale("absent.tif"), "no file or folder .*absent.tif"),
    (lambda: digitalrock.upscale(BLOCK, treshold=3), "Did you mean 'threshold'"),
    (lambda: digitalrock.upscale(BLOCK, solid=["quartz", "calcite"]), "use sweep"),
    (lambda: digitalrock.upscale(BLOCK[0]), r"shape \(4, 4\)"),
    (lambda: digitalrock.upscale(BLOCK * 1j), "complex"),
    (lambda: digitalrock.segment(BLOCK, save_filtered=True), "name of a file"),
    (lambda: digitalrock.upscale(None), "not NoneType"),
    (lambda: digitalrock.upscale(np.ma.masked_equal(BLOCK, 1)), "mask would be lost"),
    (lambda: digitalrock.lab({"pressure_mpa": [5, 10], "vp_km_s": [4]}), "differ in length"),
    (lambda: digitalrock.lab([1, 2]), "mapping of columns"),
    (lambda: digitalrock.model("gassmann", dry_gpa=[1, 2], porosity=[0.1, 0.2, 0.3]), "broadcast"),
    (lambda: digitalrock.model("gasman"), "gassmann"),
    (lambda: digitalrock.sweep(BLOCK, bc=["mixed", "fixed"], slurm=True), "Give out"),
])
def test_bad_input_raises_one_exception_that_names_the_cause(call, message, temporary):
    with pytest.raises(DigitalRockError, match=message) as raised:
        call()

    assert raised.value.exit_code == 2
    assert str(temporary) not in str(raised.value)


def test_a_warning_points_at_the_callers_line_and_nothing_is_printed(rock, capfd):
    with pytest.warns(DigitalRockWarning, match="NOT CONVERGED") as caught:
        result = digitalrock.upscale(rock, max_iterations=1, tol=1e-5, progress=False)

    assert not result.converged
    assert [str(warning.message) for warning in caught] == result.warnings
    assert {warning.filename for warning in caught} == {__file__}
    assert capfd.readouterr() == ("", "")


def programs_in(folder):
    """The processes whose arguments name the folder."""
    found = []
    for file in Path("/proc").glob("[0-9]*/cmdline"):
        try:
            if os.fsencode(folder) in file.read_bytes():
                found.append(file.parent.name)
        except OSError:
            pass
    return found


def start_long_run(folder):
    python = subprocess.Popen([sys.executable, "-c", LONG_RUN], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    assert python.stdout.readline() == "solve\n"
    assert len(programs_in(folder)) == 1
    return python


# A terminal signals every process of the group, and a notebook may signal Python alone.
@pytest.mark.parametrize("send", [os.killpg, os.kill])
def test_ctrl_c_leaves_no_process_and_no_file(send, temporary):
    python = start_long_run(temporary)

    send(python.pid, signal.SIGINT)

    assert python.communicate(timeout=20)[1].rstrip().endswith("KeyboardInterrupt")
    assert programs_in(temporary) == []


def test_the_program_stops_when_python_is_killed(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    python = start_long_run(tmp_path)

    python.kill()
    python.communicate()

    deadline = time.monotonic() + 20
    while programs_in(tmp_path):
        assert time.monotonic() < deadline
        time.sleep(0.05)
