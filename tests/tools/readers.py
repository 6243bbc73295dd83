"""Checks Dropwise's files with other programs' readers: readers.py CHECK FILE..."""
import sys

import numpy as np

VECTORS = ("drop", "theta", "phi", "xyz")
AXES = {
    "/geometry/points": VECTORS, "/geometry/normal": VECTORS, "/flow/velocity": VECTORS,
    "/geometry/curvature": VECTORS[:3], "/geometry/weight": VECTORS[:3], "/gradient/shape": VECTORS[:3],
    "/geometry/volume": ("drop",), "/geometry/centroid": ("drop", "xyz"),
    "/geometry/moment": ("drop", "xyz", "xyz2"), "/flow/drop_velocity": ("drop", "xyz"),
    "/control/value": ("control",), "/gradient/value": ("control",), "/cost/value": (),
    "/probe/velocity": ("point", "xyz"), "/probe/pressure": ("point",),
    "/forward/time": ("time",), "/forward/centroid": ("time", "drop", "xyz"),
    "/history/cost": ("iteration",), "/check/step": ("rung",),
}


def stages(*names):
    import h5py
    import xarray

    for name in names:
        with h5py.File(name) as file:
            paths = []
            file.visit(paths.append)
            for group in (file[path] for path in paths if isinstance(file[path], h5py.Group)):
                with xarray.open_dataset(name, group=group.name, engine="netcdf4") as seen:
                    for key, data in group.items():
                        if isinstance(data, h5py.Group):
                            continue
                        axes = (key,) if h5py.h5ds.is_scale(data.id) else tuple(d[0].name.split("/")[-1] for d in data.dims)
                        assert seen[key].dims == axes == AXES.get(data.name, axes), (name, data.name)
                        assert seen[key].attrs["long_name"] and (data.fletcher32 or not data.shape), data.name
                        if data.dtype.kind != "S":
                            assert data.dtype == "<f8" and np.array_equal(seen[key], data[()]), data.name


def netcdf(source, export, every):
    import h5py
    import xarray

    with h5py.File(source) as file, xarray.open_dataset(export) as seen:
        assert all("units" in v.attrs and "long_name" in v.attrs for v in seen.variables.values())
        assert seen.points.dims[-4:] == VECTORS and np.array_equal(seen.theta, file["geometry/theta"])
        assert np.allclose(seen.points[0] if "forward" in file else seen.points, file["geometry/points"])
        if "forward" not in file:
            assert np.array_equal(seen.velocity, file["flow/velocity"])
            return
        times = len(file["forward/time"])
        rows = sorted({*range(0, times, int(every)), times - 1})
        assert np.array_equal(seen.time, file["forward/time"][rows])
        assert np.array_equal(seen.centroid, file["forward/centroid"][rows])
        assert np.allclose(seen.points[-1], file["forward/final_points"])


def vtk(name):
    """Prints each frame's time, enclosed volume and fields, having checked that it is closed."""
    import os
    from xml.etree import ElementTree

    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

    files = [name]
    if name.endswith(".pvd"):
        files = [os.path.join(os.path.dirname(name), d.get("file")) for d in ElementTree.parse(name).iter("DataSet")]
    for file in files:
        reader = vtkXMLPolyDataReader()
        reader.SetFileName(file)
        reader.Update()
        mesh = reader.GetOutput()
        points, fields = vtk_to_numpy(mesh.GetPoints().GetData()), mesh.GetPointData()
        ends = vtk_to_numpy(mesh.GetPolys().GetOffsetsArray())[1:-1]
        faces = np.split(vtk_to_numpy(mesh.GetPolys().GetConnectivityArray()), ends)
        edges = [(f[i - 1], f[i]) for f in faces for i in range(len(f))]
        assert len(set(edges)) == len(edges) and set(edges) == {(b, a) for a, b in edges}
        assert np.allclose(np.linalg.norm(vtk_to_numpy(fields.GetArray("normal")), axis=1), 1, atol=0.01)
        volume = sum(np.linalg.det(points[[f[0], f[i - 1], f[i]]]) for f in faces for i in range(2, len(f))) / 6
        print(mesh.GetFieldData().GetArray("TimeValue").GetValue(0), volume,
              *(fields.GetArrayName(i) for i in range(fields.GetNumberOfArrays())))


globals()[sys.argv[1]](*sys.argv[2:])
