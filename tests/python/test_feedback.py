"""What a result holds is accepted back as an option, and means there what it meant in the result."""
import numpy as np
import pytest

import digitalrock

pytestmark = pytest.mark.filterwarnings("ignore::digitalrock.DigitalRockWarning")

PRESSURE = np.array([2, 5, 10, 15, 20, 30, 40, 60.0])
PLUG = {"sample": "A", "pressure_mpa": PRESSURE, "vp_km_s": 4.6 - np.exp(-PRESSURE / 12), "vs_km_s": 3 - 0.6 * np.exp(-PRESSURE / 12),
        "density_g_cm3": 2.15}


@pytest.fixture(scope="module")
def grains(command, tmp_path_factory):
    file = tmp_path_factory.mktemp("grains") / "grains.npy"
    command("generate", "grains", "--size=24x24x24", "--out", file)
    return np.load(file)


def assert_same_rock(found, expected, rtol=1e-12):
    np.testing.assert_allclose(found.stiffness_gpa, expected.stiffness_gpa, atol=rtol * expected.stiffness_gpa.max(), rtol=0)
    assert found.density_g_cm3 == pytest.approx(expected.density_g_cm3, rel=rtol)


def test_what_was_found_in_the_greys(grains):
    greys = np.random.default_rng(1).normal(80 + 100.0 * grains, 3)
    rock = digitalrock.upscale(greys, solid="calcite", fluid="brine")

    again = digitalrock.upscale(
        greys, pure_greys=rock.subvoxel.pure_greys, solid=rock.phases[1].material, fluid=rock.saturated.fluid, size=rock.size,
        voxel_size=rock.voxel_size_um, crop=rock.segmentation.plug_crop, content=rock.segmentation.content, device=rock.device)
    swept = digitalrock.sweep(greys, pure_greys=rock.subvoxel.pure_greys, solid=rock.phases[1], total_porosity=[rock.porosity])

    assert_same_rock(again, rock, 1e-3)
    np.testing.assert_allclose(swept.bulk_modulus_gpa, [rock.bulk_modulus_gpa], rtol=1e-3)


@pytest.mark.parametrize("scan", ["greys", "rock"])
def test_a_segmentation(scan, request):
    voxels = request.getfixturevalue(scan)
    first = digitalrock.segment(voxels, threshold="otsu" if scan == "greys" else None)
    how = first.segmentation

    again = digitalrock.segment(voxels, threshold=how.thresholds, filter=how.filter, filter_strength=how.filter_strength, noise=how.noise)

    np.testing.assert_array_equal(again.labels, first.labels)
    assert scan == "rock" or digitalrock.upscale(first).porosity == first.porosity


def test_phases_minerals_and_whole_rocks_as_materials(rock):
    labels = rock * (1 + (np.arange(16) > 9)).astype(np.uint8)
    first = digitalrock.upscale(labels, phase={1: "calcite", 2: {"quartz": 0.8, "pore": 0.2}})

    again = digitalrock.upscale(labels, phase=first.phases)
    blocks = digitalrock.sweep(np.ones((4, 4, 4), bool), solid=[first, first.mineral], max_iterations=[50])
    block = digitalrock.upscale(np.ones((4, 4, 4), bool), solid=blocks.solid[1], max_iterations=blocks.max_iterations[1])

    assert_same_rock(again, first)
    assert again.porosity == first.porosity
    np.testing.assert_allclose(blocks.shear_modulus_gpa, [first.shear_modulus_gpa, first.mineral.shear_modulus_gpa], rtol=1e-5)
    assert blocks.density_g_cm3[0] == first.density_g_cm3
    assert block.bulk_modulus_gpa == blocks.bulk_modulus_gpa[1]


def test_a_job_and_the_contacts_that_it_fitted(grains):
    grains = grains[:14, :14, :14]
    fitted = digitalrock.upscale(grains, lab=PLUG, contacts="fit", at_pressure=10, voxel_size=4, bc="fixed")

    assert fitted.job.volume is None
    assert_same_rock(digitalrock.upscale(grains, **fitted.job), fitted)
    assert_same_rock(digitalrock.upscale(grains, contacts=fitted.contacts.ratio, bc=fitted.job.bc), fitted, 1e-3)
    stress = np.full(3, fitted.contacts.pressure_mpa)
    assert_same_rock(digitalrock.upscale(grains, contacts_from=fitted, stress=stress, voxel_size=4, bc="fixed"), fitted, 1e-3)


def test_the_job_and_the_runs_of_a_study(greys):
    first = digitalrock.study("threshold", greys, thresholds=np.array([15000, 21000]), solid="calcite")

    again = digitalrock.study(first.study, greys, thresholds=first.runs.threshold, **first.job)

    np.testing.assert_array_equal(again.runs.bulk_modulus_gpa, first.runs.bulk_modulus_gpa)


def test_the_job_and_the_columns_of_a_lab_fit():
    first = digitalrock.lab(PLUG, lab_porosity=0.2)

    again = digitalrock.lab(PLUG, **{**first.job, "column": first.columns, "sample": first.fits.sample})

    assert again.fits == first.fits and again.fits[0].porosity == 0.2


def test_a_trend_of_arrays_as_the_result_of_a_model():
    noise = np.random.default_rng(1).random((6, 6, 6)).repeat(2, 0).repeat(2, 1).repeat(2, 2)
    trend = digitalrock.study("trend", np.stack([noise > porosity for porosity in (0.05, 0.15, 0.25)]), solid="calcite")
    scans = trend.runs.weight == 1
    assert trend.jobs[2].volume is None and trend.jobs[2].keys() == trend.job.keys()

    dry = digitalrock.model("trend", result=trend, porosity=trend.runs.porosity[scans])
    wet = digitalrock.model("gassmann", dry_gpa=dry.bulk_modulus_gpa, mineral=trend.findings.mineral, fluid={"K": 2, "G": 0}, porosity=0.03)

    np.testing.assert_allclose(trend.runs.porosity[scans], [(noise <= porosity).mean() for porosity in (0.05, 0.15, 0.25)])
    np.testing.assert_allclose(dry.shear_modulus_gpa, trend.runs.shear_modulus_gpa[scans], rtol=0.1)
    frame, mineral = dry.bulk_modulus_gpa, trend.findings.mineral.bulk_modulus_gpa
    np.testing.assert_allclose(wet.saturated_gpa, frame + (1 - frame / mineral) ** 2 / (0.03 / 2 + 0.97 / mineral - frame / mineral ** 2))
