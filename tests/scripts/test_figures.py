"""Figures that go into a paper as they are."""

import numpy as np
import pytest
from made_up import ENERGY, made_up
from pytest import approx

from hyperweyl import Error, caption, load, sweep
from hyperweyl.commands import plot
from hyperweyl.figures.overview import one_panel
from hyperweyl.figures.sweep import sweep_figure
from hyperweyl.points import Point


def pair(x0, **first):
    return [{"mu": 1.0, "position": [x0, 0, 0], **first}, {"mu": 1.0, "position": [-x0, 0, 0]}]


def test_a_caption_has_only_what_the_runs_share():
    near, far, fast = (caption.facts({"spacetime.dimensions": D, "black_holes": holes})
                       for D, holes in ((5, pair(2)), (6, pair(4)),
                                        (6, pair(4, velocity=[-0.3, 0.4, 0]))))
    assert caption.shared([near, [], far]) == "two holes, from rest, μ = 1 each"
    assert caption.shared([fast]) == "D = 6, two holes, μ = 1 each, speed = 0.5 and 0, " \
                                     "separation = 8"


def test_a_sweep_names_its_holes_and_shows_small_energies(tmp_path):
    rows = [sweep.make_row(Point({"x": str(x)}), tmp_path, load(made_up(tmp_path, x, x - 1)))
            for x in (1, 2, 20)]
    figure = sweep_figure(rows)
    assert [text.get_text() for text in figure.texts] == ["D = 6, one hole, μ = 1"]
    assert (figure.axes[0].get_title(), figure.axes[0].get_yscale()) == ("", "log")
    assert sweep_figure(rows[:2]).axes[0].get_yscale() == "linear"


def test_multipoles_have_error_bars_or_are_upper_limits(tmp_path):
    shares, errors = {"2": 0.99, "3": 1e-5, "4": 0.01}, {"2": 0.002, "3": 3e-5, "4": 0.001}
    run = load(made_up(tmp_path, 16, 0, multipoles={k: ENERGY * x for k, x in shares.items()},
                       multipole_errors={k: ENERGY * x for k, x in errors.items()}))
    axes, = one_panel(run, "energy-by-multipole").axes
    assert np.array(axes.collections[0].get_segments()) == approx(
        np.array([[[2, 0.988], [2, 0.992]], [[4, 0.009], [4, 0.011]]]))
    assert axes.lines[-1].get_xydata() == approx(np.array([[3, 4e-5]]))


@pytest.fixture
def orbit(tmp_path):
    directory = made_up(tmp_path, 16, 0)
    time = np.linspace(0, 20, 400)
    x, y, zero = np.cos(time) * (1 - time / 25), np.sin(time) * (1 - time / 25), 0 * time
    np.savetxt(directory / "punctures.dat", np.column_stack(
        [time, x, y, *[zero] * 4, -x, -y, *[zero] * 4]), header="time")
    return directory


@pytest.mark.parametrize("name", ["tracks", "waveform-by-radius", "constraints"])
def test_no_legend_covers_a_curve(orbit, name):
    figure = one_panel(load(orbit), name)
    figure.draw_without_rendering()
    axes, = figure.axes
    highest = max(axes.transData.transform(line.get_xydata())[:, 1].max() for line in axes.lines)
    assert highest < axes.get_legend().get_window_extent().y0
    assert highest > axes.bbox.y0 + 0.7 * axes.bbox.height


def test_a_panel_is_written_as_a_pdf_with_whole_fonts(orbit):
    plot.main([str(orbit), "--panel", "tracks", "--format", "pdf"])
    written = (orbit / "tracks.pdf").read_bytes()
    assert written.startswith(b"%PDF") and b"/FontFile2" in written and b"/Type3" not in written
    for name, message in (("tricks", "This run has tracks, "), ("ringdown", "no ringdown fit"),
                          ("strain", "no infinity.h5")):
        with pytest.raises(Error, match=message):
            plot.main([str(orbit), "--panel", name])
