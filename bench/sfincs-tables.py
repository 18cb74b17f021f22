"""Has HydroMT-SFINCS make subgrid tables with its defaults, in a folder that holds the rasters. Prints its seconds."""

import json
import sys
import time
from pathlib import Path

import numpy as np
import xarray as xr
from hydromt_sfincs import SfincsModel

folder, given = Path(sys.argv[1]), json.loads(sys.argv[2])
pixels, cells = given["pixels"], given["cells"]
EPSG = 32631  # Any system in metres will do.


def read(name, grid):
    values = np.fromfile(folder / f"{name}.bin", "float32").reshape(grid["ny"], grid["nx"])
    axes = {axis: (np.arange(grid[f"n{axis}"]) + 0.5) * grid[f"d{axis}"] for axis in "yx"}
    raster = xr.DataArray(values, coords=axes, dims=("y", "x"), name=name)
    raster.raster.set_crs(EPSG)
    raster.raster.set_nodata(np.nan)
    return raster


model = SfincsModel(root=str(folder / "hydromt"), mode="w+", write_gis=False)
model.setup_grid(0, 0, cells["dx"], cells["dy"], nmax=cells["ny"], mmax=cells["nx"], rotation=0, epsg=EPSG)
lowest = read("lowest", cells)
model.set_grid(lowest, "dep")
mask = lowest.notnull().astype("uint8")
mask.raster.set_nodata(0)
model.set_grid(mask, "msk")
started = time.perf_counter()
model.setup_subgrid(
    datasets_dep=[{"elevtn": read("terrain", pixels)}],
    datasets_rgh=[{"manning": read("roughness", pixels)}],
    nr_subgrid_pixels=given["factor"],
)
model.write_subgrid()
print(time.perf_counter() - started)
