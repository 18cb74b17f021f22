#pragma once

#include "spatial/places.h"

// Geometric tests whose sign is exact, provided that no product of four differences overflows or underflows.
// Each is tried in plain arithmetic first, and repeated without rounding only if that leaves a doubt
// (Shewchuk 1997).
namespace freshet::spatial {

// Twice the area of a triangle, to ten digits: positive if it is anticlockwise, 0 if it is flat.
double orientation(const Point& a, const Point& b, const Point& c);

// Positive if d lies inside the circle through the anticlockwise a, b and c, and 0 if it lies on it.
double inCircle(const Point& a, const Point& b, const Point& c, const Point& d);

}  // namespace freshet::spatial
