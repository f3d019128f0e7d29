"""Each voxel's K and G, against a solver that shares nothing with the product and takes every voxel as it is."""
import itertools

import numpy as np
import pytest

import digitalrock

sparse, linalg, ndimage = (pytest.importorskip(f"scipy.{part}") for part in ("sparse", "sparse.linalg", "ndimage"))
pytestmark = pytest.mark.filterwarnings("ignore::digitalrock.DigitalRockWarning")

SHAPE = (9, 10, 11)


def periodic_stiffness(bulk, shear):
    """Trilinear elements with 2×2×2 Gauss points, assembled and solved directly."""
    corners = np.array(list(itertools.product((0, 1), repeat=3)))
    b = np.zeros((8, 6, 8, 3))
    for point, at in enumerate(0.5 + (corners - 0.5) / np.sqrt(3)):
        factors = np.where(corners, at, 1 - at)
        slopes = factors.prod(axis=1, keepdims=True) / factors * (2 * corners - 1)
        for row, (i, j) in enumerate([(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)]):
            b[point, row, :, i], b[point, row, :, j] = slopes[:, j], slopes[:, i]
    b = b.reshape(8, 6, 24)
    trace = np.array([1, 1, 1, 0, 0, 0])
    c = bulk.reshape(-1, 1, 1) * np.outer(trace, trace) + shear.reshape(-1, 1, 1) * (np.diag(1 + trace) - 2 / 3 * np.outer(trace, trace))
    z, y, x = np.indices(bulk.shape).reshape(3, -1, 1)
    nodes = np.ravel_multi_index((z + corners[:, 2], y + corners[:, 1], x + corners[:, 0]), bulk.shape, mode="wrap")
    dofs = (3 * nodes[..., None] + np.arange(3)).reshape(-1, 24)
    elements = np.einsum("pia,eij,pjb->eab", b, c, b, optimize=True) / 8
    matrix = sparse.csc_matrix((elements.ravel(), (np.repeat(dofs, 24), np.tile(dofs, 24).ravel())))
    loads = np.zeros((3 * bulk.size, 6))
    np.add.at(loads, dofs, b.mean(axis=0).T @ c)
    # A trace of stiffness holds the whole in place, and the nodes within pores.
    matrix += 1e-10 * sparse.identity(len(loads))
    return (c.sum(axis=0) - loads.T @ linalg.splu(matrix, permc_spec="MMD_AT_PLUS_A").solve(loads)) / bulk.size


def decades(random, count):
    return 100 * 10 ** random.uniform(-count, 0, SHAPE)


def porous(random):
    """Moduli that fade to nothing towards the pores, as a law of the greys would give them."""
    field = ndimage.gaussian_filter(random.normal(size=SHAPE), 1.2, mode="wrap")
    solid = np.clip(0.5 + 0.6 * field / field.std(), 0, 1)
    return 37 * solid ** 3, 44 * solid ** 4


def cracked(random):
    softness = np.where(np.arange(SHAPE[2]) == 5, 1e-3, 1)
    return softness * decades(random, 1), softness * decades(random, 1)


def wet(random):
    is_fluid = random.random(SHAPE) < 0.15
    return np.where(is_fluid, 0.03, 1) * decades(random, 1), ~is_fluid * decades(random, 1)


@pytest.mark.parametrize("make, most", [
    (porous, 1e-3), (cracked, 4e-3), (wet, 4e-3),
    (lambda random: (decades(random, 3), decades(random, 3)), 0.012), (lambda random: (decades(random, 5), decades(random, 5)), 0.03),
], ids=["porous", "cracked", "wet", "three decades", "five decades"])
def test_continuous_moduli_are_within_the_estimated_error(make, most):
    bulk, shear = make(np.random.default_rng(1))
    exact = periodic_stiffness(bulk, shear)

    rock = digitalrock.upscale(bulk, shear_map=shear, bc="periodic")

    normal, lateral = np.trace(exact[:3, :3]), exact[0, 1] + exact[0, 2] + exact[1, 2]
    assert rock.bulk_modulus_gpa == pytest.approx((normal + 2 * lateral) / 9, rel=rock.estimated_error)
    assert rock.shear_modulus_gpa == pytest.approx((normal - lateral + 3 * np.trace(exact[3:, 3:])) / 15, rel=rock.estimated_error)
    assert abs(rock.stiffness_gpa - exact).max() < rock.estimated_error * exact.max()
    assert make is not porous or rock.poroelastic is not None
    assert rock.converged and rock.estimated_error < most
    assert any("groups" in warning for warning in rock.warnings) == (rock.estimated_error > rock.job.tol)


def test_fields_under_a_tensor_of_strain_average_to_the_stress_of_the_oracle(rock):
    bulk, shear = 30.0 * rock[:9, :10, :11], 20.0 * rock[:9, :10, :11] + 5 * rock[1:, 1:11, 2:13] * rock[:9, :10, :11]
    tensor = 1e-3 * np.array([[1, 0.2, -0.3], [0.2, -2, 0], [-0.3, 0, 0.5]])

    result = digitalrock.upscale(bulk, shear_map=shear, bc="periodic", tol=1e-6, fields=True, field_strain=tensor)

    np.testing.assert_allclose(result.fields.mean_strain, [1e-3, -2e-3, 5e-4, 0, -6e-4, 4e-4])
    stress = 1000 * periodic_stiffness(bulk, shear) @ result.fields.mean_strain
    np.testing.assert_allclose(result.fields.stress_mpa.mean(axis=(0, 1, 2))[[0, 1, 2, 4, 5, 3]], stress, atol=0.02)
    again = digitalrock.upscale(bulk, **{**result.job, "field_strain": result.fields.mean_strain})
    np.testing.assert_array_equal(again.fields.strain, result.fields.strain)
