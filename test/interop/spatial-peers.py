"""Answers one question, read as JSON from standard input, with SciPy or Shapely. NaN is written as null."""

import json
import sys

import numpy as np
import scipy
import shapely


def griddata(x, y, z, xs, ys, method):
    return scipy.interpolate.griddata((x, y), z, (xs, ys), method=method)


def pchip(x, z, xs):
    return scipy.interpolate.PchipInterpolator(x, z)(xs)


def component_sizes(valid, nx, diagonal):
    labels, _ = scipy.ndimage.label(np.reshape(valid, (-1, nx)), np.ones((3, 3)) if diagonal else None)
    return np.sort(np.bincount(labels.ravel())[1:])[::-1]


def validity(geometry):
    return shapely.is_valid_reason(shapely.geometry.shape(geometry))


def distance_from_offset(line, distance, ours):
    theirs = shapely.offset_curve(shapely.geometry.shape(line), distance, join_style="mitre")
    return shapely.hausdorff_distance(theirs, shapely.geometry.shape(ours))


answer = globals()[sys.argv[1]](**json.load(sys.stdin))
print(json.dumps(np.asarray(answer).tolist()).replace("NaN", "null"))
