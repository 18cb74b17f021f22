#pragma once

// What the tables of subgrid terrain hold.

namespace freshet::flood::subgrid {

// The ground of a cell or a face is kept as so many steps, each with a height and a share of the plan.
constexpr int kSteps = 8;

// For a cell, the number of the first value of each kind. Heights are above its lowest pixel.
// The greatest depth is the least of intercept + steepness × mean depth. The wet share is 1 / steepness.
constexpr int kIntercept = 0, kSteepness = kIntercept + kSteps;
// The drag, which is (mean depth / depth of a sheet that would run as fast)^(2/3), and so for Manning's law
// a factor on n. It is kept at even steps of √(h / (h + scale)): under a level surface, and under one that
// falls with the trend of the ground. The first value, then its rises.
constexpr int kLevelDrag = kSteepness + kSteps, kTiltedDrag = kLevelDrag + kSteps;
constexpr int kScale = kTiltedDrag + kSteps;
// The ground's rise over half a cell, divided by the square of that vector.
constexpr int kTrendX = kScale + 1, kTrendY = kTrendX + 1;
// Of that sheet.
constexpr int kRoughness = kTrendY + 1;

// The heights of a face's steps, and then their shares. A square has those of its west and its south face. A
// polygon has all of its own, above the lowest pixel of the earlier of their two cells.
constexpr int sillsOf(int face) { return kRoughness + 1 + 2 * kSteps * face; }
constexpr int kWestSills = sillsOf(0), kSouthSills = sillsOf(1), kPlanesOfSquare = sillsOf(2);

}  // namespace freshet::flood::subgrid
