#include "spatial/predicates.h"

#include <array>
#include <cmath>

namespace freshet::spatial {
namespace {

// A number without rounding: a sum of doubles whose bits do not overlap, smallest first.
// Each `add` brings one term more at most, which is what the capacities count.
template <size_t kCapacity>
class Exact {
 public:
  const double* begin() const { return terms_.data(); }
  const double* end() const { return terms_.data() + count_; }

  void add(double value) {
    size_t kept = 0;
    for (size_t k = 0; k < count_; k++) {
      // Knuth's two-sum.
      const double sum = value + terms_[k];
      const double taken = sum - value;
      const double lost = (value - (sum - taken)) + (terms_[k] - taken);
      if (lost != 0) terms_[kept++] = lost;
      value = sum;
    }
    if (value != 0) terms_[kept++] = value;
    count_ = kept;
  }

  template <size_t kFirst, size_t kSecond>
  void addProduct(const Exact<kFirst>& first, const Exact<kSecond>& second, double sign = 1) {
    for (const double a : first) {
      for (const double b : second) {
        const double product = a * b;
        add(sign * std::fma(a, b, -product));
        add(sign * product);
      }
    }
  }

  double rounded() const {
    double sum = 0;
    for (const double term : *this) sum += term;
    // The lower terms can round up to cancel the highest, which alone has the sign for certain.
    return sum == 0 && count_ > 0 ? terms_[count_ - 1] * 0x1p-53 : sum;
  }

 private:
  std::array<double, kCapacity> terms_;
  size_t count_ = 0;
};

struct ExactVector {
  Exact<2> x;
  Exact<2> y;

  ExactVector(const Point& from, const Point& to) {
    x.add(to[0]);
    x.add(-from[0]);
    y.add(to[1]);
    y.add(-from[1]);
  }
};

Exact<16> cross(const ExactVector& a, const ExactVector& b) {
  Exact<16> result;
  result.addProduct(a.x, b.y);
  result.addProduct(a.y, b.x, -1);
  return result;
}

Exact<16> lengthSquared(const ExactVector& a) {
  Exact<16> result;
  result.addProduct(a.x, a.x);
  result.addProduct(a.y, a.y);
  return result;
}

}  // namespace

double orientation(const Point& a, const Point& b, const Point& c) {
  const double left = (a[0] - c[0]) * (b[1] - c[1]);
  const double right = (a[1] - c[1]) * (b[0] - c[0]);
  // Far wider than the sign needs, so that the areas of slivers are good enough to be weights.
  if (std::abs(left - right) > 1e-5 * (std::abs(left) + std::abs(right))) return left - right;
  return cross({c, a}, {c, b}).rounded();
}

double inCircle(const Point& a, const Point& b, const Point& c, const Point& d) {
  const std::array<Point, 3> corners{a, b, c};
  double determinant = 0;
  double magnitude = 0;
  for (size_t k = 0; k < 3; k++) {
    const Point& p = corners[k];
    const Point& q = corners[(k + 1) % 3];
    const Point& r = corners[(k + 2) % 3];
    const double lift = (p[0] - d[0]) * (p[0] - d[0]) + (p[1] - d[1]) * (p[1] - d[1]);
    const double left = (q[0] - d[0]) * (r[1] - d[1]);
    const double right = (q[1] - d[1]) * (r[0] - d[0]);
    determinant += lift * (left - right);
    magnitude += lift * (std::abs(left) + std::abs(right));
  }
  if (std::abs(determinant) > 2e-15 * magnitude) return determinant;
  const std::array<ExactVector, 3> arms{{{d, a}, {d, b}, {d, c}}};
  Exact<1536> exact;
  for (size_t k = 0; k < 3; k++) {
    exact.addProduct(lengthSquared(arms[k]), cross(arms[(k + 1) % 3], arms[(k + 2) % 3]));
  }
  return exact.rounded();
}

}  // namespace freshet::spatial
