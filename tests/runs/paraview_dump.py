"""For pvpython: saves what each of ParaView's readers finds in the indices that are named."""

import pickle
import sys

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkCellCenters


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


def read(reader):
    found = {}
    for time in reader.TimestepValues:
        reader.UpdatePipeline(time)
        data = reader.GetClientSideObject().GetOutputDataObject(0)
        found[time] = [describe(tile) for tile in leaves(data)]
    return found


for index in sys.argv[1:]:
    with open(index + ".pickle", "wb") as file:
        pickle.dump({"XDMFReader": read(simple.XDMFReader(FileNames=[index])),
                     "Xdmf3ReaderS": read(simple.Xdmf3ReaderS(FileName=[index])),
                     "Xdmf3ReaderT": read(simple.Xdmf3ReaderT(FileName=[index]))}, file)
