import geopandas as gpd
import numpy as np
import pytest
from districts import CRS, X0, Y0, ground
from pykrige import OrdinaryKriging, UniversalKriging

import geodren
from benchmarks import accuracy
from geodren.spatial.interpolation import selection
from geodren.spatial.interpolation.kriging import Sites
from geodren.spatial.raster import grid


def wells(x, y, head, crs=CRS):
    points = gpd.points_from_xy(X0 + np.asarray(x), Y0 + np.asarray(y))
    return gpd.GeoDataFrame({"head_m": head}, geometry=points, crs=crs)


def scattered(count=60, seed=1):
    random = np.random.default_rng(seed)
    x, y = random.uniform(20, 980, (2, count))
    return x, y, 98 + np.sin(x / 200) + y / 800 + random.normal(0, 0.1, count)


@pytest.mark.quick
@pytest.mark.parametrize("model", ["exponential", "spherical", "gaussian"])
def test_a_given_variogram_matches_pykrige(model):
    x, y, head = scattered()
    at = np.c_[np.random.default_rng(2).uniform(-500, 1500, (2, 300)), [x[:3], y[:3]]]
    peer = OrdinaryKriging(x, y, head, model, {"psill": 1.3, "range": 700, "nugget": 0.02})
    expected, variance = peer.execute("points", *at)
    variogram = geodren.Variogram(model, partial_sill=1.3, range_m=700, nugget=0.02)
    found, sd = geodren.fit_surface(wells(x, y, head), variogram=variogram).predict(
        X0 + at[0], Y0 + at[1]
    )
    np.testing.assert_allclose(found, expected, atol=1e-6)
    np.testing.assert_allclose(sd**2, variance, atol=1e-6)


def test_terrain_drift_matches_pykrige(site):
    def terrain(x, y):
        return 100 + x * y / 1e5  # which bilinear sampling reads exactly

    site.dem(terrain)
    x, y, head = scattered()
    at = np.random.default_rng(2).uniform(20, 980, (2, 300))
    peer = UniversalKriging(
        *(x, y, head, "exponential", {"psill": 1, "range": 900, "nugget": 0.01}),
        drift_terms=["specified"],
        specified_drift=[terrain(x, y)],
    )
    expected, variance = peer.execute("points", *at, specified_drift_arrays=[terrain(*at)])
    surface = geodren.fit_surface(
        wells(x, y, head),
        topography=site.folder / "dem.tif",
        variogram=geodren.Variogram("exponential", partial_sill=1, range_m=900, nugget=0.01),
    )
    np.testing.assert_allclose(
        surface.predict(X0 + at[0], Y0 + at[1]), [expected, variance**0.5], atol=1e-4
    )


def test_closed_form_cross_validation_equals_refitting():
    x, y, head = scattered(20)
    sites = Sites.free(np.c_[x, y], {"terrain": np.cos(x / 300)})
    options = {"variogram": geodren.Variogram("matern32", partial_sill=1, range_m=600, nugget=0.05)}
    error, deviation = selection.fit(sites, head, **options).left_out
    for out in np.eye(20, dtype=bool):
        estimate, sd = selection.fit(sites[~out], head[~out], **options).predict(sites[out])
        assert (*error[out], *deviation[out]) == pytest.approx((*(head[out] - estimate), *sd))


def test_the_three_ways_to_read_an_average_agree():
    x, y, head = scattered()
    sites = Sites.free(np.c_[x, y], {"terrain": head + np.cos(x / 90)})
    ensemble = selection.fit(sites[:40], head[:40])
    mean, deviation = ensemble.predict(sites[40:])
    variance = ensemble.error_covariance(sites[40:]).diagonal() + ensemble.nugget
    np.testing.assert_allclose(ensemble.estimate(sites[40:]), mean)
    np.testing.assert_allclose(variance, deviation**2)


def test_terrain_shows_what_falls_between_the_wells(site):
    def terrain(x, y):
        return ground(x, y) + 2 * np.sin(x / 45) * np.cos(y / 55)

    site.dem(terrain, cell=5)
    x, y, _ = scattered(30)
    surface = geodren.fit_surface(
        wells(x, y, 0.6 * terrain(x, y)), topography=site.folder / "dem.tif"
    )
    at = np.random.default_rng(3).uniform(20, 980, (2, 10, 20))
    head, _ = surface.predict(X0 + at[0], Y0 + at[1])
    np.testing.assert_allclose(head, 0.6 * terrain(*at), atol=0.03)
    assert np.isnan(surface.predict(X0 - 50, Y0)).all()


@pytest.mark.parametrize(
    ("x", "y", "warning"),
    [
        ([0, 900, 400], [0, 100, 800], "too thin"),
        (np.linspace(0, 900, 20), np.linspace(0, 450, 20), "one line"),
    ],
)
def test_a_poor_network_is_named_and_less_sure_far_away(x, y, warning):
    head = 10 + np.sin(np.asarray(x) / 300)
    with pytest.warns(UserWarning, match=warning):
        surface = geodren.fit_surface(wells(x, y, head))
    estimate, sd = surface.predict(X0 + np.array([x[1], -900]), Y0 + np.array([y[1], 2500]))
    assert abs(estimate[0] - head[1]) < 2 * sd[0] < 2 * sd[1]
    assert 8 < estimate[1] < 13


def test_equal_heads_give_that_head_and_a_small_error():
    x, y, _ = scattered()
    head, sd = geodren.fit_surface(wells(x, y, np.full(60, 7.0))).predict(X0 + 500, Y0 + 500)
    assert head == pytest.approx(7)
    assert 0 < sd < 0.05


@pytest.mark.filterwarnings("ignore:Coincident")
def test_a_cluster_counts_for_little_more_than_one_well():
    random = np.random.default_rng(4)
    centres = np.repeat([[0, 0], [1000, 0], [0, 1000], [1000, 1000]], [40, 4, 4, 4], axis=0)
    head = np.where(centres.any(axis=1), 10.0, 14.0) + random.normal(0, 0.02, 52)
    x, y = (centres + random.uniform(-30, 30, (52, 2))).T
    estimate, sd = geodren.fit_surface(wells(x, y, head)).predict(X0 + 500, Y0 + 500)
    assert abs(estimate - 11) < 0.7  # the wells' plain mean is 13.1
    assert sd > 0.3


@pytest.mark.filterwarnings("ignore:Coincident")
def test_a_large_network_is_fitted_whatever_the_order_of_its_rows():
    x, y, head = scattered(450)
    frame = wells(x, y, head)
    one, other = (geodren.fit_surface(f).predict(X0 + 400, Y0 + 400) for f in (frame, frame[::-1]))
    np.testing.assert_allclose(one, other)
    assert one[0] == pytest.approx(98 + np.sin(2) + 0.5, abs=0.06)


def test_unusable_wells_are_reported():
    x, y, head = scattered()
    frame = wells([*x, x[0], 5], [*y, y[0], 5], [*head, head[0] + 1, np.nan])
    with pytest.warns(UserWarning) as caught:
        surface = geodren.fit_surface(
            frame, variogram=geodren.Variogram("exponential", partial_sill=1, range_m=500)
        )
    assert "index 61" in str(caught[0].message) and "Coincident" in str(caught[1].message)
    assert surface.predict(X0 + x[0], Y0 + y[0])[0] == pytest.approx(head[0] + 0.5)


def test_bad_arguments_are_refused():
    frame = wells(*scattered())
    for call, words in [
        (lambda: geodren.fit_surface(frame.to_crs(4326)), "projected"),
        (lambda: geodren.fit_surface(frame[:2]), "there are 2"),
        (lambda: geodren.fit_surface(frame[:0]), "there are 0"),
        (lambda: geodren.fit_surface(frame.drop(columns="head_m")), "head_m"),
        (lambda: geodren.fit_surface(frame, drift="terrain"), "cannot be fitted"),
        (lambda: geodren.fit_surface(frame, topography="absent.tif"), "absent.tif"),
        (lambda: geodren.Variogram("cubic", partial_sill=1, range_m=1), "spherical"),
        (lambda: geodren.Variogram("gaussian", partial_sill=1, range_m=0), "above 0"),
    ]:
        with pytest.raises(geodren.InputError, match=words):
            call()


def test_tile_size_does_not_change_the_rasters(site, monkeypatch):
    site.wells["depth_m"] += np.random.default_rng(0).normal(0, 0.1, 25)
    whole = site.rasters()
    monkeypatch.setattr(grid, "TILE", 16)
    for name, values in site.rasters().items():
        np.testing.assert_allclose(values, whole[name], atol=1e-4, err_msg=name)


# gstat's errors are the best of four models on the same folds, from benchmarks.accuracy.
@pytest.mark.parametrize(
    ("load", "gstat_m", "most"),
    [
        (accuracy.wood_river, 7.73, 0.75),
        (accuracy.pleasant_lake, 3.80, 1.0),
        (accuracy.wolfcamp, 54.6, 1.15),
    ],
)
def test_real_wells_are_predicted_well_and_honestly(shared, load, gstat_m, most):
    error, coverage = accuracy.geodren_errors(*load())
    assert error <= most * gstat_m
    assert 0.83 <= coverage <= 0.96
