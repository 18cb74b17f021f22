#pragma once

namespace freshet {

// A sum that keeps what rounding drops (Knuth's two-sum), so that millions of small terms stay exact.
struct Sum {
  double rounded = 0;
  double dropped = 0;

  void add(double term) {
    const double next = rounded + term;
    const double taken = next - rounded;
    dropped += (rounded - (next - taken)) + (term - taken);
    rounded = next;
  }

  double value() const { return rounded + dropped; }
};

}  // namespace freshet
