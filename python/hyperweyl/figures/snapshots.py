"""Draws snapshots with ParaView. commands/render.py runs this file in pvpython, which has only its
own packages. pvpython would take some arguments for its own, so the environment names a file with
the options.
"""

import importlib
import json
import os
import sys
from pathlib import Path
from types import SimpleNamespace
from typing import Any

OPTIONS = "HYPERWEYL_RENDER_OPTIONS"
INK, HORIZON = [0.1, 0.1, 0.1], [0.0, 0.62, 0.45]
BLUE_WHITE_RED = [(0.02, 0.19, 0.38), (0.26, 0.58, 0.76), (1.0, 1.0, 1.0), (0.84, 0.38, 0.30),
                  (0.40, 0.0, 0.12)]


def whole_plane(pv: Any, options: SimpleNamespace) -> Any:
    """The plane to draw, with its images under the symmetries, with the point array "shown"."""
    data = pv.Xdmf3ReaderS(FileName=[options.path],
                           CellArrays=[options.field] + ["W"] * bool(options.mask))
    if options.axes == "xyz":
        data = pv.Slice(Input=data)
        data.SliceType.Normal, data.SliceType.Origin = [0, 0, 1], [0, 0, 1e-9]
    data = pv.MergeBlocks(Input=data)
    if options.radius:
        data = pv.Clip(Input=data, ClipType="Box", Invert=True, Crinkleclip=True)
        data.ClipType.Position = [-1.1 * options.radius] * 3
        data.ClipType.Length = [2.2 * options.radius] * 3

    # Reflect garbles merged blocks of flat cells, so polygons are scaled by -1 instead.
    data = pv.ExtractSurface(Input=data)
    scales = {f"mirror {options.axes[0]}": [-1, 1, 1], f"mirror {options.axes[1]}": [1, -1, 1],
              "half turn": [-1, -1, 1]}
    for symmetry, scale in scales.items():
        if symmetry in options.odd_fields:
            image = pv.Transform(Input=data)
            image.Transform.Scale = scale
            if options.field in options.odd_fields[symmetry]:
                image = pv.Calculator(Input=image, AttributeType="Cell Data",
                                      ResultArrayName=options.field, Function=f"-{options.field}")
            data = pv.AppendGeometry(Input=[data, image])
    smooth = pv.CellDatatoPointData(Input=pv.Clean(Input=data))
    return pv.Calculator(Input=smooth, ResultArrayName="shown",
                         Function=f"{options.field} * mag(coords)^({options.power})")


def colour_map(pv: Any, plane: Any, options: SimpleNamespace) -> Any:
    plane.UpdatePipeline(options.times[-1])
    low, high = plane.PointData["shown"].GetRange()
    if options.limit or low <= 0 <= high:
        high = options.limit or max(high, -low) or 1
        low = -high
    colours = pv.GetColorTransferFunction("shown")
    colours.AutomaticRescaleRangeMode, colours.ColorSpace = "Never", "Lab"
    colours.NumberOfTableValues = 129
    colours.RGBPoints = [number for i, colour in enumerate(BLUE_WHITE_RED)
                         for number in (low + (high - low) * i / 4, *colour)]
    return colours


def new_view(pv: Any) -> Any:
    return pv.CreateView("RenderView", OrientationAxesVisibility=False, Background=[1, 1, 1],
                         UseColorPaletteForBackground=False, CameraParallelProjection=True,
                         UseFXAA=False)


def draw_panel(pv: Any, view: Any, plane: Any, colours: Any, panel: int,
               options: SimpleNamespace) -> None:
    time = options.times[panel]
    frozen = pv.ForceTime(Input=plane, ForcedTime=time)
    pv.Show(frozen, view, ColorArrayName=["POINTS", "shown"], LookupTable=colours, Ambient=1,
            Diffuse=0)
    radius = options.radius or max(abs(x) for x in frozen.GetDataInformation().GetBounds())
    if options.mask:
        inside = pv.Clip(Input=frozen, ClipType="Scalar", Scalars=["POINTS", "W"],
                         Value=options.mask, Invert=True)
        pv.Show(inside, view, ColorArrayName=["POINTS", ""], AmbientColor=[0, 0, 0], Ambient=1,
                Diffuse=0, Position=[0, 0, 0.01 * radius])
    outlines, remark = options.horizons[panel]
    for outline in outlines:
        points = [number for x, y in outline for number in (x, y, 0.02 * radius)]
        pv.Show(pv.PolyLineSource(Points=points, Closed=True), view, AmbientColor=HORIZON,
                Ambient=1, Diffuse=0, LineWidth=2)
    pv.Show(pv.Text(Text=f" t = {time:.4g}\n {remark}".rstrip()), view, Color=INK, FontSize=18)

    pv.Render(view)
    view.CameraFocalPoint, view.CameraPosition = [0, 0, 0], [0, 0, 4 * radius]
    view.CameraParallelScale = radius


def add_legend(pv: Any, colours: Any, view: Any, options: SimpleNamespace) -> None:
    bar = pv.GetScalarBar(colours, view)
    bar.Title = f"r^{options.power:g} {options.field}" if options.power else options.field
    bar.ComponentTitle, bar.TitleColor, bar.LabelColor = "", INK, INK
    bar.Orientation, bar.WindowLocation, bar.ScalarBarLength = "Horizontal", "Lower Center", 0.6
    bar.TitleFontSize, bar.LabelFontSize, bar.ScalarBarThickness = 16, 14, 10
    bar.UseCustomLabels, bar.CustomLabels, bar.RangeLabelFormat = True, [], "%.3g"
    bar.Visibility = True


def save(pv: Any, path: str, picture: Any, **options: Any) -> None:
    if not pv.SaveScreenshot(path, picture, **options):
        sys.exit(f"render: cannot write {path}")


def draw_frames(pv: Any, plane: Any, colours: Any, options: SimpleNamespace) -> None:
    view, lasting = new_view(pv), set(pv.GetSources())
    view.ViewSize = [round(options.pixels)] * 2
    for frame in range(len(options.times)):
        draw_panel(pv, view, plane, colours, frame, options)
        add_legend(pv, colours, view, options)
        save(pv, f"{options.frames}/{frame}.png", view)
        for key in sorted(set(pv.GetSources()) - lasting, key=lambda key: -int(key[1])):
            pv.Delete(pv.GetSources()[key])


def draw_side_by_side(pv: Any, plane: Any, colours: Any, options: SimpleNamespace) -> None:
    layout, cell, count = pv.CreateLayout(), 0, len(options.times)
    for panel in range(count):
        view = new_view(pv)
        draw_panel(pv, view, plane, colours, panel, options)
        if panel == 0:
            add_legend(pv, colours, view, options)
        if panel < count - 1:
            cell = layout.SplitHorizontal(cell, 1 / (count - panel))
        layout.AssignView(cell, view)
        cell += 1
    layout.SetSize(round(options.pixels) * count, round(options.pixels))
    save(pv, options.output, layout, CompressionLevel=9)


def draw(options: SimpleNamespace) -> None:
    pv: Any = importlib.import_module("paraview.simple")
    plane = whole_plane(pv, options)
    colours = colour_map(pv, plane, options)
    (draw_frames if options.film else draw_side_by_side)(pv, plane, colours, options)


if __name__ == "__main__":
    draw(SimpleNamespace(**json.loads(Path(os.environ[OPTIONS]).read_text())))
