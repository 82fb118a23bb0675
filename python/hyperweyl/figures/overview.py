"""A run on one page."""

import math
from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from ..errors import Error
from ..run import Array, ComplexArray, Run
from . import black_string, style
from .style import COLOURS, GREY, INK, Axes

FLOOR = 1e-6  # of the peak: the depth of the logarithmic panels
FITTED_PERIODS = 3
Panel = Callable[[Axes, Run, float | None], None]


class Missing(Exception):
    """Why a panel stays empty."""


def require(run: Run, table: str) -> None:
    if not run.radii and table in ("waveforms", "energy", "spectrum"):
        raise Missing("The run has no extraction spheres.")
    if not run.has(table):
        raise Missing(f"The run has no {table}{' yet' * (run.status == 'unfinished')}.")


def require_result(run: Run, key: str, name: str) -> None:
    if run.result(key) is None:
        raise Missing(f"The run has no {name} yet." if run.status == "unfinished" else
                      f"The run gives no {name}: see the notes in summary.json.")


def log_scale(axes: Axes, peak: float, floor: float = FLOOR) -> None:
    if 0 < peak < np.inf:
        axes.set(ylim=(floor * peak, 3 * peak), yscale="log")


def focus_on_burst(axes: Axes, run: Run) -> None:
    start, end = run.result("integration.burst") or (None, None)
    if start is not None and end is not None and start < end:
        axes.set_xlim(start - 0.1 * (end - start), end + 0.1 * (end - start))
    elif axes.get_xlim()[1] > 0:  # before this, the waves have not reached the sphere
        axes.set_xlim(left=max(axes.get_xlim()[0], -0.15 * axes.get_xlim()[1]))


def merger_times(run: Run) -> Array:
    """When a horizon first enclosed several holes, if one did."""
    if not run.has("horizons") or len(run.parameters["black_holes"]) < 2:
        return np.empty(0)
    searches = run.table("horizons").rows
    return np.asarray(searches[searches[:, 1] == 1, 0][:1])


def tracks_in_plane(axes: Axes, run: Run) -> None:
    time, positions = run.tracks()
    for hole in range(positions.shape[1]):
        axes.plot(*positions[:, hole, :2].T, "-o", markevery=[0], label=f"hole {hole + 1}")
    for merger in merger_times(run):
        axes.plot(*positions[np.abs(time - merger).argmin(), :, :2].T, "x", color=INK,
                  label="common horizon")
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xlabel="$x$", ylabel="$y$")


def tracks(axes: Axes, run: Run, _radius: float | None) -> None:
    require(run, "punctures")
    time, positions = run.tracks()
    used = [axis for axis in range(3) if np.abs(positions[:, :, axis]).max() > 1e-9] or [0]
    if used[:2] == [0, 1]:
        tracks_in_plane(axes, run)
        return
    for hole in range(positions.shape[1]):
        for axis in used:
            axes.plot(time, positions[:, hole, axis], ["-", "--", ":"][axis],
                      color=COLOURS[hole % len(COLOURS)], label=f"hole {hole + 1}: ${'xyz'[axis]}$")
    for merger in merger_times(run):
        axes.axvline(merger, ymax=0.85, color=GREY, lw=1, ls="--", label="common horizon")
    axes.set(xlabel="$t$", ylabel="coordinate position")


def chirp(axes: Axes, run: Run, retarded: Array, mode: ComplexArray) -> None:
    """The mode's amplitude, and its frequency where it is strong."""
    axes.plot(retarded, np.abs(mode), "--", color=GREY, lw=1, label="amplitude")
    frequency = np.abs(np.gradient(np.unwrap(np.angle(mode)), retarded))
    strong = (np.abs(mode) > 0.03 * np.abs(mode).max()) & (
        retarded > (run.result("initial_waves.until") or 0))
    right = axes.twinx()
    right.plot(retarded[strong], frequency[strong], ".", markersize=2, color=COLOURS[1])
    right.set_ylabel(r"its frequency $\omega$", color=COLOURS[1])
    right.set_ylim(0, 1.5 * np.percentile(frequency[strong], 80) if strong.any() else None)


def quadrupole(axes: Axes, run: Run, chosen: float | None) -> None:
    require(run, "waveforms")
    family, turning = run.main_family(), run.turning_mode(chosen)
    for radius, colour in zip(run.radii, style.shades(len(run.radii))):
        time, omega = ((turning[0], run.modes(radius)[1][2, 2, "scalar"].real) if turning else
                       run.waveform(radius, 2, family))
        axes.plot(time - radius, omega, color=colour, lw=1.2, label=f"$r$ = {radius:g}")
    if turning and len(turning[0]) > 1:
        chirp(axes, run, turning[0] - run.radii[run.sphere(chosen)], turning[1])
    focus_on_burst(axes, run)
    axes.set(xlabel=style.RETARDED_TIME,
             ylabel=f"${style.waveform_label(run)}$, $l$ = {'$m$ = ' * bool(turning)}2")


def labelled_modes(run: Run, radius: float) -> tuple[Array, dict[str, Array]]:
    """Their sizes: by l and m for holes that turn, and else by l about the x axis."""
    if run.turning_mode(radius):
        time, modes = run.modes(radius)
        return time, {f"$l$ = {degree}, $m$ = {m}" + f", {kind}" * (kind != "scalar"): np.abs(mode)
                      for (degree, m, kind), mode in modes.items()}
    time, waves = run.multipoles(radius)
    return time, {f"$l$ = {degree}" + ", cross" * (family == "cross"): np.abs(omega)
                  for (degree, family), omega in waves.items()}


def multipoles(axes: Axes, run: Run, radius: float | None) -> None:
    require(run, "waveforms")
    radius = run.radii[run.sphere(radius)]
    time, modes = labelled_modes(run, radius)
    peaks = {label: float(size.max()) for label, size in modes.items()}
    strongest = sorted(peaks, key=lambda label: -peaks[label])[:4]
    for label in sorted(strongest):
        if peaks[label] > FLOOR * peaks[strongest[0]]:
            axes.plot(time - radius, modes[label], lw=1, zorder=3 - strongest.index(label) / 4,
                      label=label)
    log_scale(axes, max(peaks.values(), default=0))
    axes.set(xlabel=style.RETARDED_TIME,
             ylabel=f"$|{style.waveform_label(run)}|$ at $r$ = {radius:g}")


def ringing_waveform(run: Run, radius: float) -> tuple[Array, Array]:
    turning = run.turning_mode(radius)
    return (turning[0], turning[1].real) if turning else run.waveform(radius)


def ringing(run: Run, radius: float) -> tuple[Array, Array]:
    """t - r, and the run's own ringdown with its amplitude, phase and offset fitted to a sphere."""
    area = 2 * np.pi**((run.dimensions - 1) / 2) / math.gamma((run.dimensions - 1) / 2)
    mu = 16 * np.pi * run.result("adm_mass") / ((run.dimensions - 2) * area)
    remnant = (mu * (1 - (run.result("energy_infinity.value") or 0))) ** (1 / (run.dimensions - 3))
    frequency = complex(*run.result("ringdown.omega_r_h")) / remnant
    time, omega = ringing_waveform(run, radius)
    age = time - radius - run.result("ringdown.start")
    inside = (age >= 0) & (age <= FITTED_PERIODS * 2 * np.pi / frequency.real)
    mode = np.exp(-1j * frequency * age[inside])
    basis = np.column_stack([mode.real, mode.imag, np.ones(len(mode))])
    return time[inside] - radius, basis @ np.linalg.lstsq(basis, omega[inside], rcond=None)[0]


def ringdown(axes: Axes, run: Run, radius: float | None) -> None:
    require(run, "waveforms")
    require_result(run, "ringdown.start", "ringdown fit")
    radius = run.radii[run.sphere(radius)]
    time, omega = ringing_waveform(run, radius)
    fit_time, fit = ringing(run, radius)
    real, imaginary = run.result("ringdown.omega_r_h")
    axes.plot(time - radius, np.abs(omega), lw=1.2, label=f"$l$ = 2 at $r$ = {radius:g}")
    axes.plot(fit_time, np.abs(fit), "--", label=rf"$\omega r_h = {real:.4f} {imaginary:+.4f}\,i$")
    if len(fit_time) > 1:
        length = fit_time[-1] - fit_time[0]
        axes.set_xlim(fit_time[0] - length, fit_time[-1] + length / 2)
    log_scale(axes, np.abs(omega).max(), 10 * FLOOR)
    axes.set(xlabel=style.RETARDED_TIME, ylabel=f"$|{style.waveform_label(run)}|$")


def energy_in_time(axes: Axes, run: Run, _radius: float | None) -> None:
    require(run, "energy")
    for radius, colour in zip(run.radii, style.shades(len(run.radii))):
        axes.plot(*run.energy(radius), color=colour, label=f"$r$ = {radius:g}")
    axes.set(xlabel="$t$", ylabel=f"${style.energy_symbol(run)}$")


def energy_in_radius(axes: Axes, run: Run, _radius: float | None) -> None:
    require(run, "energy")
    inverse, energies = 1 / np.array(run.radii), run.table("energy").rows[-1, 1:]
    infinity = run.result("energy_infinity.value")
    axes.plot(inverse, energies, "o", label="spheres" + ", so far" * (infinity is None))
    if infinity is not None:
        axes.errorbar(0, infinity, run.result("energy_infinity.error"), fmt="s", capsize=4,
                      label="at infinity")
    if (paper := run.result("energy_infinity.paper_fit")) is not None:
        axes.plot(0, paper, "x", color=GREY, label="from the fit $E + a/r$")
    axes.set(xlabel="$1/r$", ylabel=f"${style.energy_symbol(run)}$",
             xlim=(-0.05 * inverse[0], 1.05 * inverse[0]))


def shares(axes: Axes, run: Run, _radius: float | None) -> None:
    require_result(run, "multipoles", "energy by multipole")
    total = run.result("energy_infinity.value")
    errors = run.result("multipole_errors") or {}
    degrees = np.array([int(degree) for degree in run.result("multipoles")])
    parts = np.array(list(run.result("multipoles").values())) / (total or 1)
    bars = np.array([errors.get(str(degree)) or 0 for degree in degrees]) / (total or 1)
    known = parts > bars
    if known.any():
        axes.errorbar(degrees[known], parts[known], bars[known], fmt="o", markersize=4, capsize=4,
                      label="measured")
    if (limited := ~known & (bars > 0)).any():
        axes.plot(degrees[limited], (parts + bars)[limited], "v", color=GREY, markersize=5,
                  markerfacecolor="white", label="upper limit")
    if len(shown := np.append((parts - bars)[known], (parts + bars)[limited])):
        log_scale(axes, 1, max(shown.min() / 3, FLOOR / 1000))
    axes.set(xlabel="$l$", ylabel="share of the energy at infinity", xticks=degrees[::1 + len(
        degrees) // 13], xlim=(degrees[0] - 0.5, degrees[-1] + 0.5))


def spectrum(axes: Axes, run: Run, _radius: float | None) -> None:
    require(run, "spectrum")
    for radius, colour in zip(run.radii, style.shades(len(run.radii))):
        frequency, density = run.spectrum(radius)
        axes.plot(frequency, density, color=colour, lw=1.2, label=f"$r$ = {radius:g}")
    if density.max() > 0:
        axes.set_xlim(0, 1.3 * frequency[density > 1e-3 * density.max()][-1] or None)
    axes.set(xlabel=r"$\omega$", ylabel=rf"$d({style.energy_symbol(run)})/d\omega$")


def constraints(axes: Axes, run: Run, _radius: float | None) -> None:
    require(run, "constraints")
    time, norms = run.constraints()
    for name, norm in norms.items():
        if (norm > 0).any():
            axes.semilogy(time[norm > 0], norm[norm > 0], ".-", label=name.capitalize())
    axes.set(xlabel="$t$", ylabel="$L_2$ norm outside the horizons")


PANELS: dict[str, Panel] = {
    "Tracks": tracks, "Waveform by radius": quadrupole, "Multipoles": multipoles,
    "Ringdown": ringdown, "Energy against time": energy_in_time,
    "Energy against radius": energy_in_radius, "Energy by multipole": shares,
    "Spectrum": spectrum, "Constraints": constraints}


def strain(axes: Axes, run: Run, _radius: float | None) -> None:
    time, modes, errors = run.at_infinity("strain")
    key = max(modes, key=lambda key: float(np.abs(modes[key]).max()) * (key[1] >= 0))
    wave = modes[key].real
    axes.plot(time, wave, lw=1.2, label="$l$ = {}, $m$ = {}".format(*key))
    if np.isfinite(errors[key]).all():
        axes.fill_between(time, wave - errors[key], wave + errors[key], color=COLOURS[0],
                          alpha=0.25, lw=0, label="error")
    axes.set(xlabel="retarded time", ylabel=r"Re $r\,h$ at infinity")


def of_string(draw: Callable[[Axes, Run], None]) -> Panel:
    def panel(axes: Axes, run: Run, _radius: float | None) -> None:
        require(run, "string_shapes")
        draw(axes, run)
    return panel


STRING_PANELS = {title: of_string(draw) for title, draw in black_string.PANELS.items()}
STRING_PANELS["Constraints"] = constraints


# These are drawn only on their own.
FURTHER_PANELS: dict[str, Panel] = {"Strain": strain}


def heading(run: Run) -> str:
    text = f"{style.setup(run)}, resolution {run.resolution:g}"
    if run.status != "complete":
        text += f", {run.status}"
    if (energy := run.result("energy_infinity.value")) is not None:
        text += (f":  ${style.energy_symbol(run)}$ = "
                 + style.with_error(energy, run.result("energy_infinity.error")))
    return text


def panels_of(run: Run) -> dict[str, Panel]:
    return STRING_PANELS if run.parameters.get("black_string.radius") else PANELS


def overview(run: Run, radius: float | None = None) -> Figure:
    """`radius` chooses the sphere for the multipoles and the ringdown."""
    drawings = panels_of(run)
    rows = len(drawings) // 3
    figure, panels = style.page(rows, 3, (14, 1 + 3.2 * rows), heading(run))
    for axes, (title, draw) in zip(panels, drawings.items()):
        axes.set_title(title, fontsize="medium", fontweight="bold")
        try:
            draw(axes, run, radius)
            style.legend(axes)
        except Missing as reason:
            style.leave_empty(axes, str(reason))
    return figure


def one_panel(run: Run, name: str, radius: float | None = None) -> Figure:
    """`name` is the panel's title, in lower case and with hyphens."""
    drawings = {title.lower().replace(",", "").replace(" ", "-"): draw
                for title, draw in (panels_of(run) | FURTHER_PANELS).items()}
    if name not in drawings:
        raise Error(f"there is no panel {name}. This run has {', '.join(drawings)}")
    figure, (axes,) = style.page(1, 1, (style.COLUMN, 3.8), style.setup(run))
    try:
        drawings[name](axes, run, radius)
    except Missing as reason:
        raise Error(str(reason)) from reason
    style.legend(axes)
    return figure
