"""Real ParaView sees in fields.xmf what the run had."""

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
from program import ENVIRONMENT, ROOT, SMALL, datasets, run, table

pytestmark = pytest.mark.skipif(not shutil.which("pvpython"), reason="needs ParaView's pvpython")


@pytest.fixture(scope="module")
def directories(tmp_path_factory):
    top = tmp_path_factory.mktemp("paraview")
    runs = {d: run(top / f"d = {d} & é", parameters(d)) for d in (2, 3)}
    subprocess.run(["pvpython", Path(__file__).with_name("paraview_dump.py"),
                    *(directory / "fields.xmf" for directory in runs.values())],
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
