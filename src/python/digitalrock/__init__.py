"""From a micro-CT scan to the elastic moduli of a rock.

    rock = digitalrock.upscale(voxels, solid="calcite")    # an array in z, y, x, or a path
    rock.bulk_modulus_gpa, rock.stiffness_gpa

Each function runs a command of the program that this package carries, and gives its numbers and its messages.
"""
from ._commands import __version__, filter, lab, model, pores, read, segment, study, sweep, upscale
from ._errors import DigitalRockError, DigitalRockWarning
from ._results import Fields, LabResult, PoresResult, Records, Result, SegmentResult, StudyResult, SweepResult, UpscaleResult

__all__ = [
    "read", "filter", "segment", "upscale", "pores", "lab", "sweep", "study", "model",
    "Result", "Records", "UpscaleResult", "Fields", "SegmentResult", "PoresResult", "LabResult", "SweepResult", "StudyResult",
    "DigitalRockError", "DigitalRockWarning", "__version__",
]
