"""Prints, as JSON, what NumPy or VTK finds in each file: the columns of a CSV file, and a few facts more."""

import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLPImageDataReader


def table(array):
    return {"shape": array.shape, "columns": {name: array[name].ravel().tolist() for name in array.dtype.names}}


def image(path):
    reader = vtkXMLPImageDataReader() if path.suffix == ".pvti" else vtkXMLImageDataReader()
    reader.SetFileName(str(path))
    reader.Update()
    grid = reader.GetOutput()
    data, cells, bounds = grid.GetCellData(), range(grid.GetNumberOfCells()), [0.0] * 6
    axes = range(max(2, grid.GetDataDimension()))
    centres = []
    for cell in cells:
        grid.GetCellBounds(cell, bounds)
        centres.append([(bounds[2 * axis] + bounds[2 * axis + 1]) / 2 for axis in axes])
    return {
        "columns": {data.GetArrayName(n): vtk_to_numpy(data.GetArray(n)).tolist() for n in range(data.GetNumberOfArrays())},
        "centres": centres,
        "hidden": [cell for cell in cells if not grid.IsCellVisible(cell)],
        "time": grid.GetFieldData().GetArray("TimeValue").GetValue(0),
    }


def read(path):
    if path.suffix == ".npy":
        return table(np.load(path))
    if path.suffix == ".csv":
        return table(np.genfromtxt(path, delimiter=",", names=True))
    if path.suffix == ".pvd":  # Its reader is ParaView's, and no part of VTK.
        sets = ElementTree.parse(path).findall("Collection/DataSet")
        return [{"listed": float(each.get("timestep")), **image(path.parent / each.get("file"))} for each in sets]
    return image(path)


print(json.dumps([read(Path(name)) for name in sys.argv[1:]]))
