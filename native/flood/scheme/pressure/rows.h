#pragma once

// The stages of the pressure, for one instruction set. Include a target from core/simd first.

#include "flood/scheme/pressure/before_sweep.h"
#include "flood/scheme/pressure/projection.h"

namespace freshet::FRESHET_TARGET {

template <class Real>
class PackedPressureRows final : public flood::PressureRows {
 public:
  explicit PackedPressureRows(const flood::PressureFields& fields) : lattice_(fields.lattice), all_(fields) {}

  void payOwed(int row, flood::Range columns) const override {
    const PayOwed<Real> stage{all_};
    forEachStencil<Real>(lattice_, row, columns, stage);
  }

  flood::Stirring findStirring(int row) const override {
    FindStirring<Real> stage{all_, {}, V{}};
    forEachStencil<Real>(lattice_, row, {0, lattice_.nx}, stage);
    return {stage.columns, highestOf(stage.deepest)};
  }

  bool measure(int row, flood::Range columns, double dt) const override {
    MeasureRising<Real> stage{all_, static_cast<Real>(dt), V{}};
    forEachStencil<Real>(lattice_, row, columns, stage);
    return any(greater(stage.steep, V{}));
  }

  double assemble(int row, flood::Range columns, double dt) const override {
    AssemblePressure<Real> stage{all_, static_cast<Real>(dt), static_cast<Real>(1 / dt), V{}};
    forEachStencil<Real>(lattice_, row, columns, stage);
    return highestOf(stage.radius);
  }

  void relax(int row, flood::Range columns, int round, double weight) const override {
    const Real* last = guessesAfter(round);
    Real* next = guessesAfter(round + 1);
    const RelaxPressure<Real> stage{all_.east,
                                    all_.north,
                                    all_.perDiagonal,
                                    all_.source,
                                    last,
                                    round == 0 ? last : next,
                                    next,
                                    static_cast<Real>(weight)};
    forEachStencil<Real>(lattice_, row, columns, stage);
  }

  flood::PressureSums finish(int row, flood::Range columns, int rounds, double dt) const override {
    FinishPressure<Real> stage{all_, guessesAfter(rounds), static_cast<Real>(dt), V{}, V{}, V{}};
    forEachStencil<Real>(lattice_, row, columns, stage);
    return {sumOf(stage.squares), sumOf(stage.byDepth), sumOf(stage.byCell)};
  }

 private:
  using V = Pack<Real>;

  Real* guessesAfter(int rounds) const { return rounds % 2 == 0 ? all_.guess : all_.otherGuess; }

  FRESHET_INLINE static double highestOf(V pack) {
    Real highest = 0;
    for (int lane = 0; lane < kLanes<V>; lane++) highest = std::max(highest, laneOf(pack, lane));
    return highest;
  }

  FRESHET_INLINE static double sumOf(V pack) {
    double sum = 0;
    for (int lane = 0; lane < kLanes<V>; lane++) sum += laneOf(pack, lane);
    return sum;
  }

  flood::Lattice lattice_;
  PressureArrays<Real> all_;
};

inline flood::PressureRows* newPressureRows(const flood::PressureFields& fields) {
  if (fields.water.depth.isFloat64()) return new PackedPressureRows<double>(fields);
  return new PackedPressureRows<float>(fields);
}

}  // namespace freshet::FRESHET_TARGET
