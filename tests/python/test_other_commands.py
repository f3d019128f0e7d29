import numpy as np
import pytest

import digitalrock

pytestmark = pytest.mark.filterwarnings("ignore::digitalrock.DigitalRockWarning")


def gassmann(dry, mineral, fluid, porosity):
    return dry + (1 - dry / mineral) ** 2 / (porosity / fluid + (1 - porosity) / mineral - dry / mineral ** 2)


def test_read_gives_the_voxels_of_a_file_in_their_own_type(greys, tmp_path):
    greys.astype(">u2").tofile(tmp_path / "scan.raw")

    voxels = digitalrock.read("scan.raw", size=(16, 12, 10), dtype="u16", endian="big", crop="2:9,:,1:")

    assert voxels.dtype == np.uint16
    np.testing.assert_array_equal(voxels, greys[1:, :, 2:9])


def test_read_warns_that_an_array_hides_voxels_that_are_no_cubes(greys, tmp_path):
    np.save(tmp_path / "scan.npy", greys)

    with pytest.warns(digitalrock.DigitalRockWarning, match="pass for cubes"):
        digitalrock.read("scan.npy", voxel_size=2, slice_spacing=5)


@pytest.mark.parametrize("out", [None, "smooth.raw"])
def test_filter_gives_the_median_that_NumPy_finds(out, greys):
    smooth = digitalrock.filter(greys, filter="median", filter_strength=1, out=out)

    windows = np.lib.stride_tricks.sliding_window_view(greys, (3, 3, 3))
    np.testing.assert_array_equal(smooth[1:-1, 1:-1, 1:-1], np.median(windows, axis=(3, 4, 5)))


def test_filter_leaves_labels_alone_and_says_so(rock):
    with pytest.warns(digitalrock.DigitalRockWarning, match="already labelled"):
        np.testing.assert_array_equal(digitalrock.filter(rock), rock)


def test_pores_gives_each_measure_as_an_array():
    voxels = np.ones((16, 18, 30), bool)
    voxels[4:8, 3:11, 2:10] = voxels[9:14, 9:14, 20:25] = False

    result = digitalrock.pores(voxels, shapes_only=True)

    np.testing.assert_array_equal(result.pores.volume_voxels, [256, 125])
    np.testing.assert_allclose(result.pores.aspect_ratio, [0.5, 1], atol=0.02)
    np.testing.assert_allclose(np.diff(result.pores.centre_voxels, axis=0), [[16.5, 4.5, 5.5]])
    assert list(result.pores.cut_by_face) == [False, False] and "<svg" in result.report


def test_study_solves_the_parts_of_an_array(rock):
    result = digitalrock.study("subvolumes", rock, solid="calcite")

    boxes = [[slice(*map(int, span.split(":"))) for span in crop.split(",")] for crop in result.runs.crop]
    np.testing.assert_allclose(result.runs.porosity, [1 - rock[z, y, x].mean() for x, y, z in boxes])
    assert len(boxes) == 8 and result.summary and "<svg" in result.report


@pytest.mark.parametrize("out", [None, "labels.raw"])
def test_segment_gives_the_labels_as_an_array(out, greys, rock, tmp_path):
    result = digitalrock.segment(greys, filter="none", out=out)

    np.testing.assert_array_equal(result.labels, rock)
    assert result.porosity == pytest.approx(1 - rock.mean())
    assert "<html" in result.report
    assert out is None or (tmp_path / out).read_bytes() == rock.tobytes()


def test_lab_fits_a_mapping_of_columns_and_compares_with_a_result(rock):
    pressure = np.array([2, 5, 10, 15, 20, 30, 40, 60, 80.0])
    bulk, shear = 20 - 6 * np.exp(-pressure / 12), 18 - 5 * np.exp(-pressure / 12)
    vp, vs = np.sqrt((bulk + 4 * shear / 3) / 2.15), np.sqrt(shear / 2.15)
    vs[3] = np.nan
    table = {"sample": "Kern, ä", "pressure_mpa": pressure, "vp_km_s": vp, "vs_km_s": list(vs), "density_g_cm3": 2.15}

    result = digitalrock.lab(table, result=digitalrock.upscale(rock))

    [fit] = result.fits
    assert fit.sample == "Kern, ä"
    assert (fit.stiff_bulk_modulus_gpa, fit.stiff_shear_modulus_gpa) == pytest.approx((20, 18), rel=0.01)
    assert fit.comparison is not None and "<svg" in result.report


def test_sweep_runs_every_combination_of_the_lists(rock):
    result = digitalrock.sweep(rock, solid=[{"K": 30, "G": 20}, "K=60,G=40"], voxel_size=np.array([1, 2.5]), bc="fixed")

    assert sorted(zip(result.solid, result.voxel_size)) == [("K=30,G=20", 1), ("K=30,G=20", 2.5), ("K=60,G=40", 1), ("K=60,G=40", 2.5)]
    # A dry rock's moduli are proportional to its mineral's.
    stiff = result.solid == "K=60,G=40"
    np.testing.assert_allclose(result.table["bulk_modulus_gpa"][stiff], 2 * result.bulk_modulus_gpa[~stiff], rtol=1e-4)


def test_sweep_takes_a_list_of_arrays(rock):
    result = digitalrock.sweep([rock, rock[:8]])

    np.testing.assert_allclose(result.porosity, [1 - rock.mean(), 1 - rock[:8].mean()])


def test_a_model_of_numbers_gives_a_number():
    result = digitalrock.model("gassmann", dry_gpa=20, mineral_gpa=np.float32(37), fluid_gpa=2.25, porosity=0.2)

    assert result.saturated_gpa == pytest.approx(gassmann(20, 37, 2.25, 0.2))


def test_a_model_broadcasts_arrays_and_keeps_missing_values():
    dry, porosity = np.array([[10], [np.nan], [20]]), [0.1, 0.2]

    result = digitalrock.model("gassmann", dry_gpa=dry, mineral_gpa=37, fluid_gpa=2.25, porosity=porosity)

    np.testing.assert_allclose(result.saturated_gpa, gassmann(dry, 37, 2.25, np.array(porosity)))


def test_a_model_reads_the_columns_of_a_mapping():
    log = {"PHIT": [0.1, 0.2], "dry_gpa": [20, 15]}

    result = digitalrock.model("gassmann", table=log, porosity="PHIT", mineral_gpa=37, fluid_gpa=2.25)

    np.testing.assert_allclose(result.saturated_gpa, gassmann(np.array([20, 15]), 37, 2.25, np.array([0.1, 0.2])))


def test_a_trend_is_calibrated_between_a_pair_of_depths():
    rock = dict(critical_porosity=0.5, fluid="brine")
    soft = digitalrock.model("trend", porosity=[0.1, 0.15, 0.2], softness_per_gpa=0.02, **rock)
    log = {"depth (m)": [10, 11, 12], "porosity": [0.1, 0.15, 0.2], "DT (us/ft)": 304.8 / soft.vp_km_s}

    result = digitalrock.model("trend", table=log, calibrate=(10, 11), **rock)

    assert result.calibration.softness_per_gpa == pytest.approx(0.02, rel=1e-3)
    assert result.misfit.rows == 1 and result.misfit.vp_rms < 1e-4
