"""For pvpython: saves what each of ParaView's readers finds in the indices that are named."""

import pickle
import sys

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkCellCenters, vtkFeatureEdges, vtkTriangleFilter


def leaves(data):
    if not data.IsA("vtkCompositeDataSet"):
        yield data
        return
    iterator = data.NewIterator()
    iterator.InitTraversal()
    while not iterator.IsDoneWithTraversal():
        yield iterator.GetCurrentDataObject()
        iterator.GoToNextItem()


def describe(tile):
    centres = vtkCellCenters()
    centres.SetInputData(tile)
    centres.Update()
    cells = tile.GetCellData()
    return {"bounds": np.reshape(tile.GetBounds(), (3, 2)).T,
            "centres": vtk_to_numpy(centres.GetOutput().GetPoints().GetData()).copy(),
            **{cells.GetArrayName(i): vtk_to_numpy(cells.GetArray(i)).copy()
               for i in range(cells.GetNumberOfArrays())}}


def read(reader, description):
    found = {}
    for time in np.atleast_1d(reader.TimestepValues or 0).tolist():
        reader.UpdatePipeline(time)
        data = reader.GetClientSideObject().GetOutputDataObject(0)
        found[time] = [description(tile) for tile in leaves(data)]
    return found


def describe_surfaces(data):
    if data.GetNumberOfPoints() == 0:
        return None
    edges = vtkFeatureEdges()  # those that have other than two faces
    edges.SetInputData(data)
    edges.FeatureEdgesOff()
    edges.Update()
    triangles = vtkTriangleFilter()
    triangles.SetInputData(data)
    triangles.Update()
    faces = vtk_to_numpy(triangles.GetOutput().GetPolys().GetData())
    return {"points": vtk_to_numpy(data.GetPoints().GetData()).copy(),
            "horizon": vtk_to_numpy(data.GetPointData().GetArray("horizon")).copy(),
            "triangles": faces.reshape(-1, 4)[:, 1:].copy(),
            "open_edges": edges.GetOutput().GetNumberOfCells()}


def read_index(index):
    if index.endswith(".pvd"):
        return read(simple.OpenDataFile(index), describe_surfaces)
    return {"XDMFReader": read(simple.XDMFReader(FileNames=[index]), describe),
            "Xdmf3ReaderS": read(simple.Xdmf3ReaderS(FileName=[index]), describe),
            "Xdmf3ReaderT": read(simple.Xdmf3ReaderT(FileName=[index]), describe)}


for index in sys.argv[1:]:
    with open(index + ".pickle", "wb") as file:
        pickle.dump(read_index(index), file)
