// The state on the cells' faces half a step on (MUSCL-Hancock), and the fluxes through the inner ones.

#include <algorithm>

#include "river/channels.h"
// The target comes after all other headers, and before the kernels.
#include "core/simd/scalar.h"
#include "hydraulics/friction.h"
#include "hydraulics/slopes.h"

namespace freshet::river {

// Level and discharge get the slopes, as they vary far less from one surveyed section to the next than depth
// and velocity do.
void Channels::predictCell(size_t i, size_t behind, size_t ahead, double dt) {
  const Cell& cell = cells_[i];
  const bool isAtEnd = ahead != i || behind + 1 != i;
  const double span = isAtEnd ? 2 * std::max(cell.behind, cell.ahead) : cell.length;
  const auto changeAfter = [&](size_t k) {
    const Cell& from = cells_[k];
    const Cell& to = cells_[k + 1];
    const double scale = span * from.perGap;
    return scalar::Change<double>{scale * (to.h - from.h), scale * (to.bed - from.bed),
                                  scale * (water_.discharge[k + 1] - water_.discharge[k]),
                                  scale * (to.u - from.u)};
  };
  const double shallowest =
      std::min({cells_[behind].h, cells_[behind + 1].h, cells_[ahead].h, cells_[ahead + 1].h});
  if (isAtEnd && shallowest == 0) return predictLoneCell(i);
  const scalar::Line<double> line{changeAfter(behind), changeAfter(ahead),
                                  shallowest > 0 ? scalar::kSharpLimit : scalar::kMinmodLimit, 0, shallowest};
  const bool isDeep = shallowest > 0 && scalar::cover(cell.h, scalar::highestStep(line)) > 0;
  const auto slopes =
      isDeep ? scalar::slopesAlong<2, false>(line, cell.h) : scalar::slopesAlong<2, true>(line, cell.h);
  const double perHalf = isAtEnd ? 2 / span : 2 * cell.perLength;
  const double back = cell.behind * perHalf;
  const double on = cell.ahead * perHalf;
  if (cell.h == 0) {
    predicted_[i] = {{0, -back * slopes.level, 0}, {0, on * slopes.level, 0}, 0};
    return;
  }

  const double pace = 0.5 * dt * perHalf;
  const double area = water_.area[i];
  const double discharge = water_.discharge[i];
  const double gain = std::clamp(-pace * slopes.normal, -area, area);
  const double rise = std::clamp(gain / cell.width, -cell.h, cell.h);
  double q =
      discharge - pace * (cell.u * slopes.normal + discharge * slopes.along + kGravity * area * slopes.level);
  q *= scalar::keptUnderDrag(0.5 * dt * cell.drag, std::abs(q));
  const double h = cell.h + rise;
  // Water that runs at a bank piles up against it during the step, and pushes back.
  const double fall = (back + on) * slopes.level + 0.5 * pace * slopes.held * cell.u;
  predicted_[i] = {{std::max(h - back * slopes.h, 0.0), rise - back * slopes.level, q - back * slopes.normal},
                   {std::max(h + on * slopes.h, 0.0), rise + on * slopes.level, q + on * slopes.normal},
                   kGravity * (area + gain) * fall};
}

void Channels::predictLoneCell(size_t i) {
  const Side side{cells_[i].h, 0, water_.discharge[i]};
  predicted_[i] = {side, side, 0};
}

// HLL on the water above the higher of the two beds, in a section between those of the two cells. Its area is
// their harmonic mean, which makes a steady flow through an abrupt change keep its energy.
Channels::Flux Channels::fluxAfter(size_t i) {
  Cell& left = cells_[i];
  Cell& right = cells_[i + 1];
  const Side& l = predicted_[i].ahead;
  const Side& r = predicted_[i + 1].behind;
  const double jump = ((right.bed - left.bed) + (right.h - left.h)) + (r.level - l.level);
  const double hl = std::max(std::min(l.depth, r.depth - jump), 0.0);
  const double hr = std::max(std::min(r.depth, l.depth + jump), 0.0);
  const double deeper = std::max(hl, hr);
  if (!(deeper > 1e-3 * kDryDepth)) return {};
  Wetted face = left.table.at(deeper, left.layerAhead);
  if (!(left.table == right.table)) {
    const Wetted other = right.table.at(deeper, right.layerBehind);
    const double share = other.area / (face.area + other.area);
    face = {deeper, 2 * face.area * share,
            2 * (face.width * share * share + other.width * (1 - share) * (1 - share))};
  }

  // The shallower side's area comes from a curve with the same tangent that ends at zero.
  const double lack = deeper - std::min(hl, hr);
  const double loss = face.width * lack;
  const double left0 = face.area * (deeper - lack);
  const double lesser = lack > 0 ? face.area * left0 / (left0 + loss * deeper) : face.area;
  const double al = hl < hr ? lesser : face.area;
  const double ar = hl < hr ? face.area : lesser;
  const double celerity = std::sqrt(kGravity * face.area / face.width);

  // A side keeps its discharge over a step of the bed for as long as that can stay subcritical.
  const double most = std::max({std::abs(left.u), std::abs(right.u), celerity});
  const double ul = al > 0 ? std::clamp(l.discharge / al, -most, most) : 0;
  const double ur = ar > 0 ? std::clamp(r.discharge / ar, -most, most) : 0;
  const double slow = std::min(std::min(ul, ur) - celerity, 0.0);
  const double fast = std::max(std::max(ul, ur) + celerity, 0.0);
  const double inverse = 1 / (fast - slow);
  const double fromLeft = fast * inverse * al * (ul - slow);
  const double fromRight = slow * inverse * ar * (fast - ur);
  const double carried = fromLeft * ul + fromRight * ur;
  double thrust = 0.5 * kGravity * (al + ar) * (hr - hl);
  if ((left.contraction > 0 || left.expansion > 0) && slow < 0 && fast > 0) {
    const double gain = 0.5 * (right.u * right.u - left.u * left.u);
    const bool speedsUp = (gain > 0) == (fromLeft + fromRight > 0);
    thrust += lesser * gain * (speedsUp ? left.contraction : -left.expansion);
  }
  return {fromLeft + fromRight, carried - slow * inverse * thrust, carried - fast * inverse * thrust};
}

void Channels::predict(double dt) {
  for (size_t number = 0; number < channels_.size(); number++) {
    const auto [first, last] = channels_[number];
    if (first == last) {
      predictLoneCell(first);
      continue;
    }
    predictCell(first, std::min(first + 1, last - 1), first, dt);
    for (size_t i = first + 1; i < last; i++) predictCell(i, i - 1, i, dt);
    predictCell(last, last - 1, last - first > 1 ? last - 2 : first, dt);
    for (size_t i = first; i < last; i++) fluxes_[i + number + 1] = fluxAfter(i);
  }
}

}  // namespace freshet::river
