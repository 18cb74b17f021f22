"""Times SciPy on the arrays in a folder, on one thread. Prints seconds as JSON, and saves its answers."""

import json
import sys
import time
from pathlib import Path

import numpy as np
import scipy
from scipy.ndimage import map_coordinates
from scipy.spatial import cKDTree

folder = Path(sys.argv[1])
seconds = {}


def read(name, dtype="f8"):
    return np.fromfile(folder / name, dtype)


def timed(name, work):
    started = time.process_time()
    result = work()
    seconds[name] = time.process_time() - started
    return result


# SciPy is handed indices, and arrays in its own layout, outside the timing.
shares = np.stack([read("ys"), read("xs")])
for side in map(int, sys.argv[2:]):
    cells = read(f"cells{side}", "f4").reshape(side, side)
    indices = shares * side - 0.5
    values = timed(f"sample{side}", lambda: map_coordinates(cells, indices, output="f8", order=1, mode="nearest"))
    values.tofile(folder / f"values{side}")

points = np.column_stack([read("x"), read("y")])
queries = np.column_stack([read("qx"), read("qy")])
tree = timed("build", lambda: cKDTree(points))
timed("query", lambda: tree.query(queries))[1].astype("f8").tofile(folder / "nearest")
print(json.dumps({"version": scipy.__version__, **seconds}))
