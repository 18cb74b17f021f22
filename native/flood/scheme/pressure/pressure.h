#pragma once

// The pressure beyond the hydrostatic, row by row. These are the equations of Serre, Green and Naghdi for a
// mild slope, with p the mean of that pressure over depth and density, and w the rate at which water rises:
//
//   ∂q/∂t + ... = -∇(h p) - 3/2 p ∇z        Dw/Dt = 3 p / h        w = -h ∇·u + 3/2 u·∇z
//
// The sweep takes a step under the last step's pressure. The new one is that which makes the last two
// equations agree. Its gradient is the adjoint of w, so the matrix is symmetric and positive on any ground.

#include <array>
#include <memory>

#include "core/simd/target.h"
#include "flood/cells/block.h"

namespace freshet::flood {

// The caller's arrays, which a restart needs. All are zero where the water is still or dry.
struct PressureState {
  RealArray pressure, earlier;  // of the last step, and of the one before
  RealArray pushX, pushY;       // the acceleration that it gives
  RealArray owedX, owedY;       // the velocity that the last sweep would have added, had it known that
  RealArray broken;             // for how many more seconds the water is hydrostatic, since it broke
};

struct PressureFields : PressureState {
  Lattice lattice;
  Fields water;
  double leastDepth = 0;  // thinner water is hydrostatic
  RealArray depthBefore;
  RealArray rising;   // w half a step on, were it not carried along; NaN where the water is hydrostatic
  RealArray carried;  // the same, but also NaN where the flow meets a wall or a bank
  // Jacobi's form: p = source + perDiagonal × Σ coupling × p beyond. Before the sweep, `source` is 1 where
  // the surface is steep enough to break.
  RealArray east, north, perDiagonal, source;
  std::array<RealArray, 2> guesses;

  void makeHydrostatic(size_t cell) const { rising.set(cell, NAN), carried.set(cell, NAN); }
};

// A front of more than 22° may be breaking.
constexpr double kBreakingSlope = 0.4;

// In units of √(h / g): for so long water stays hydrostatic once it has broken.
constexpr double kBrokenTime = 1;

struct Stirring {
  Range columns;
  double deepest = 0;
};

// Sums over cells, from which the length of the waves follows.
struct PressureSums {
  double squares = 0;  // p²
  double byDepth = 0;  // (h ∇p)²
  double byCell = 0;   // (Δp from cell to cell)²
};

// Threads may work on different rows at once. Columns start and end at multiples of kPressureGranule.
class PressureRows {
 public:
  virtual ~PressureRows() = default;

  // Before the sweep, in this order.
  virtual void payOwed(int row, Range columns) const = 0;
  // From the first deep cell whose water moves or is about to, to the last.
  virtual Stirring findStirring(int row) const = 0;
  // Returns whether the surface is steep anywhere.
  virtual bool measure(int row, Range columns, double dt) const = 0;

  // After it. Returns a bound on the spectral radius of Jacobi's iteration.
  virtual double assemble(int row, Range columns, double dt) const = 0;
  // From the guesses of one round, and of the round before, to those of the next.
  virtual void relax(int row, Range columns, int round, double weight) const = 0;
  virtual PressureSums finish(int row, Range columns, int rounds, double dt) const = 0;
};

constexpr int kPressureGranule = 16;

// Each is defined by the copy of rows.h for that instruction set.
template <Simd kSimd>
PressureRows* newPressureRows(const PressureFields& fields);
template <>
PressureRows* newPressureRows<Simd::Avx512>(const PressureFields& fields);
template <>
PressureRows* newPressureRows<Simd::Avx2>(const PressureFields& fields);
template <>
PressureRows* newPressureRows<Simd::Baseline>(const PressureFields& fields);
template <>
PressureRows* newPressureRows<Simd::Scalar>(const PressureFields& fields);

}  // namespace freshet::flood
