#pragma once

namespace freshet {

constexpr double kGravity = 9.81;  // m/s²

// Water no deeper than this, in metres, stays where it is. It is never removed.
constexpr double kDryDepth = 1e-6;

}  // namespace freshet
