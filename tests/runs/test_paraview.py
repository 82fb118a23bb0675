"""Real ParaView sees in fields.xmf and horizons.pvd what the run had."""

import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread
from PIL import Image

from exact_fields import TIMES, assert_tiles_cover_once, initial_W, parameters
from lost_horizon import LOST
from program import ENVIRONMENT, ROOT, SMALL, datasets, run, table

pytestmark = pytest.mark.skipif(not shutil.which("pvpython"), reason="needs ParaView's pvpython")

BOOSTED = """
spacetime = { dimensions = 5; }; time = { end = 0; }; output = { fields_every = 1.0; };
black_holes = ( { mu = 1.0; position = [0.25, 0.125]; velocity = [0.48, -0.64]; } );
grid = { resolution = 16; boxes = ( { upper = [1.25, 1.25, 1.25]; } ); };
"""


@pytest.fixture(scope="module")
def directories(tmp_path_factory):
    top = tmp_path_factory.mktemp("paraview")
    runs = {d: run(top / f"d = {d} & é", parameters(d)) for d in (2, 3)}
    indices = [directory / "fields.xmf" for directory in runs.values()]
    runs["boosted"] = run(top / "boosted", BOOSTED)
    runs["pair"] = run(top / "pair & é", SMALL, sets=["time.end=0.3", "output.fields_every=0.3"])
    runs["lost"] = run(top / "lost", LOST, sets=["output.fields_every=1.0"])
    indices += [runs[name] / "horizons.pvd" for name in ("boosted", "pair", "lost")]
    subprocess.run(["pvpython", Path(__file__).with_name("paraview_dump.py"), *indices],
                   env=ENVIRONMENT, check=True, timeout=600)
    return runs


@pytest.mark.parametrize("d", [2, 3])
@pytest.mark.parametrize("reader", ["XDMFReader", "Xdmf3ReaderS", "Xdmf3ReaderT"])
def test_bounds_axes_values_and_times(directories, d, reader):
    seen = pickle.loads((directories[d] / "fields.xmf.pickle").read_bytes())[reader]
    assert list(seen) == pytest.approx(TIMES)
    for tile in seen[0]:
        np.testing.assert_allclose(tile["W"], initial_W(d, tile["centres"][:, :d]), rtol=1e-13)
    for tiles, path in zip(seen.values(), sorted(directories[d].glob("fields/*.h5"))):
        assert_tiles_cover_once(d, [tile["bounds"][:, :d] for tile in tiles])
        stored = datasets(path)
        for field in "W", "K", "hamiltonian":
            assert [list(tile[field]) for tile in tiles] == \
                [list(stored[name].ravel()) for name in stored if name.endswith("/" + field)]


def surfaces(directory):
    """By the time, what ParaView has of the horizons, or None if it has no points."""
    seen = pickle.loads((directory / "horizons.pvd.pickle").read_bytes())
    return {time: found for time, (found,) in seen.items()}


def test_a_moving_horizon_is_a_closed_contracted_sphere(directories):
    surface = surfaces(directories["boosted"])[0]
    points = surface["points"] - [0.25, 0.125, 0]
    at_rest = np.sqrt((points**2).sum(1) + (points @ [0.48, -0.64, 0] / 0.6)**2)
    assert at_rest == pytest.approx(0.5, abs=1e-3)
    assert surface["open_edges"] == 0 and not surface["horizon"].any()
    # This is negative if the triangles face inwards.
    volume = np.linalg.det(points[surface["triangles"]]).sum() / 6
    assert volume == pytest.approx(0.6 * 4 / 3 * np.pi * 0.5**3, rel=0.02)  # facets cut corners


def test_each_snapshot_has_both_holes_horizons_around_their_punctures(directories):
    seen, tracks = surfaces(directories["pair"]), table(directories["pair"], "punctures")
    assert list(seen) == pytest.approx([0, tracks[-1, 0]])
    for surface, row in zip(seen.values(), tracks[[0, -1]]):
        assert set(surface["horizon"]) == {1, 2} and surface["open_edges"] == 0
        for number, puncture in enumerate(row[1:].reshape(2, 6)[:, :3], 1):
            radii = np.linalg.norm(surface["points"][surface["horizon"] == number] - puncture,
                                   axis=1)
            assert radii == pytest.approx(0.5, abs=0.06)  # that of a lone hole


def test_a_lost_horizon_is_not_shown(directories):
    first, *_, last = surfaces(directories["lost"]).values()
    assert first is not None and last is None


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs xvfb-run")
def test_render_mirrors_an_odd_field(tmp_path):
    directory = run(tmp_path / "a & é", SMALL, sets=[
        "time.end=0.3", "output.fields_every=0.3", 'output.fields=["beta_x"]'])
    subprocess.run([ROOT / "scripts" / "render", directory, "--radius", "2", "--pixels", "400",
                    "--no-horizons"], env=ENVIRONMENT, check=True, timeout=600)
    picture = imread(directory / "beta_x.png")[100:300]  # without the label and the legend
    redness = picture[..., 0] - picture[..., 2]
    assert picture.shape[1] == 400 and abs(redness).mean() > 0.05
    assert np.corrcoef(redness.ravel(), redness[::-1].ravel())[0, 1] > 0.9
    assert np.corrcoef(redness.ravel(), redness[:, ::-1].ravel())[0, 1] < -0.9


@pytest.mark.skipif(not shutil.which("xvfb-run") or not shutil.which("ffmpeg"),
                    reason="needs xvfb-run and ffmpeg")
def test_a_film_has_each_snapshot_with_both_horizons(tmp_path):
    directory = run(tmp_path / "100%d: é", SMALL, sets=["time.end=0.6", "output.fields_every=0.3"])
    subprocess.run([ROOT / "scripts" / "render", directory, "--radius", "2", "--pixels", "400",
                    "--output", directory / "a film.gif"], env=ENVIRONMENT, check=True, timeout=600)
    with Image.open(directory / "a film.gif") as film:
        assert film.n_frames == len(list(directory.glob("fields/*.h5"))) > 1
        red, green, blue = np.asarray(film.convert("RGB"), dtype=int).transpose(2, 0, 1)
    rows, columns = np.nonzero((green > red + 100) & (green > blue + 20))
    radii = np.hypot(abs(columns - 199.5) - 100, rows - 199.5) / 100
    assert (columns < 200).mean() == pytest.approx(0.5, abs=0.05)
    assert np.median(radii) == pytest.approx(table(directory, "horizons")[0, 20], abs=0.04)


# Stands in for pvpython. A server that resets forgets the atom, or drops the second connection.
RECONNECTING_CLIENT = f"""#!{sys.executable}
import ctypes, sys
x11 = ctypes.CDLL("libX11.so.6")
x11.XOpenDisplay.restype = ctypes.c_void_p
for must_exist in range(2):
    display = ctypes.c_void_p(x11.XOpenDisplay(None))
    if not display or not x11.XInternAtom(display, b"MARK", must_exist):
        sys.exit("the server has reset")
    x11.XCloseDisplay(display)
    ctypes.CDLL(None).usleep(200000)
"""


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs xvfb-run")
def test_the_virtual_display_outlasts_a_connection(directories, tmp_path):
    (tmp_path / "pvpython").write_text(RECONNECTING_CLIENT)
    (tmp_path / "pvpython").chmod(0o755)
    environment = {**ENVIRONMENT, "PATH": f"{tmp_path}:{os.environ['PATH']}", "DISPLAY": ""}
    subprocess.run([ROOT / "scripts" / "render", directories[2]], env=environment, check=True,
                   timeout=60)
