#include "mesh/refine/pass.h"

#include <algorithm>
#include <utility>

#include "mesh/measures.h"

#include "mesh/rings.h"

namespace freshet::mesh {

Pass::Pass(Mesh& mesh, bool directional)
    : mesh_(mesh),
      topology_(mesh),
      directional_(directional),
      cuts_(mesh.faceCount()),
      halved_(mesh.edgeCount()) {}

void Pass::mark(Index face, const Sides& sides, Cut cut) {
  if (cut == kWhole) return;
  cuts_[face] |= directional_ && sides.count() == 4 ? cut : kAllSides;
  for (size_t side = 0; side < sides.count(); side++) {
    const Index edge = topology_.edgesOf(face)[sides.start(side)];
    if ((cuts_[face] & cutOfSide(side)) == 0 || sides.hangs(side) || halved_[edge]) continue;
    halved_[edge] = 1;
    const Index other = topology_.across(edge, face);
    if (other != kNone && cuts_[other] != kAllSides) touched_.push_back(other);
  }
}

void Pass::spread(const std::function<bool(Index, const Sides&)>& allowed) {
  Sides sides;
  for (const Index face : std::vector(touched_)) {
    if (cuts_[face] == kAllSides) continue;
    sides.read(mesh_, face);
    if (allowed(face, sides)) mark(face, sides, kAllSides);
  }
}

Cut Pass::forcedCut(Index face, const Sides& sides) const {
  const auto edges = topology_.edgesOf(face);
  Cut twice = kWhole;
  Cut pairs = kWhole;
  size_t added = 0;
  const auto hasMiddle = [&](size_t side) { return sides.hangs(side) || halved_[edges[sides.start(side)]]; };
  for (size_t side = 0; side < sides.count(); side++) {
    const size_t start = sides.start(side);
    const size_t count = halved_[edges[start]] + (sides.hangs(side) ? halved_[edges[sides.after(start)]] : 0);
    added += count;
    if (count > 0 && sides.hangs(side)) twice |= cutOfSide(side);
    if (sides.count() == 4 && hasMiddle(side) && hasMiddle(side + 2)) pairs |= cutOfSide(side);
  }
  if (twice != kWhole || cuts_[face] != kWhole) return twice | pairs;
  const bool crowded = edges.size() + added > kMostNodesOfNewFace || added + 1 >= sides.count();
  return added == 0 || !crowded ? kWhole : pairs != kWhole ? pairs : kAllSides;
}

void Pass::balance() {
  Sides sides;
  while (!touched_.empty()) {
    const Index face = touched_.back();
    touched_.pop_back();
    if (cuts_[face] == kAllSides) continue;
    sides.read(mesh_, face);
    mark(face, sides, forcedCut(face, sides));
  }
}

double Pass::faceCountAfter() const {
  double count = 0;
  for (const Cut cut : cuts_) count += cut == kAllSides ? 4 : cut == kWhole ? 1 : 2;
  return count;
}

void Pass::addParts(Index face, const Sides& sides, bool atCircumcentre, Mesh& faces) {
  const size_t count = sides.count();
  const auto middleOf = [&](size_t side) {
    const size_t start = sides.start(side);
    return sides.hangs(side) ? places_[sides.after(start)] : places_[start] + 1;
  };
  bool sound = true;
  // The stretch of the ring between the middles of two sides, closed directly or through a node.
  const auto addPart = [&](size_t from, size_t to, Index through) {
    part_.clear();
    for (size_t place = middleOf(from); place != middleOf(to); place = (place + 1) % ring_.size()) {
      part_.push_back(ring_[place]);
    }
    part_.push_back(ring_[middleOf(to)]);
    if (through != kNone) part_.push_back(through);
    faces.addFace(part_);
    corners_.clear();
    for (const Index node : part_) corners_.push_back(mesh_.point(node));
    sound = sound && isProperFace(mesh_.geometry, corners_);
  };
  const Index first = faces.faceCount();
  Index centre = kNone;
  if (cuts_[face] != kAllSides) {
    const size_t side = cuts_[face] == kEvenSides ? 0 : 1;
    addPart(side, side + 2, kNone);
    addPart(side + 2, side, kNone);
  } else {
    if (count > 3) {
      corners_.clear();
      for (size_t side = 0; side < count; side++) corners_.push_back(mesh_.point(sides.corner(side)));
      centre = mesh_.addNode(atCircumcentre && count == 4 ? innerCentre(mesh_, topology_, face, corners_)
                                                          : mesh_.geometry.centroid(corners_));
    }
    for (size_t side = 0; side < count; side++) addPart(side + count - 1, side, centre);
    if (count == 3) faces.addFace({ring_[middleOf(0)], ring_[middleOf(1)], ring_[middleOf(2)]});
  }
  if (sound) return;
  // The centre of a concave face need not see all of it.
  faces.faceOffsets.resize(first + 1);
  faces.faceNodes.resize(faces.faceOffsets.back());
  if (centre != kNone) {
    mesh_.x.pop_back();
    mesh_.y.pop_back();
  }
  addTriangles(mesh_, ring_, faces);
}

std::vector<Index> Pass::split(bool atCircumcentres, const std::function<void(double)>& progress) {
  const auto expected = static_cast<size_t>(faceCountAfter());
  const size_t halvings = std::count(halved_.begin(), halved_.end(), 1);
  const size_t nodes = mesh_.x.size() + halvings + (expected - cuts_.size()) / 3;
  mesh_.x.reserve(nodes);
  mesh_.y.reserve(nodes);
  middles_.assign(halved_.size(), kNone);
  for (Index edge = 0; edge < mesh_.edgeCount(); edge++) {
    if (halved_[edge]) middles_[edge] = mesh_.addNode(mesh_.edgeCentre(edge));
  }
  Mesh faces;
  faces.faceOffsets.reserve(expected + 1);
  faces.faceNodes.reserve(mesh_.faceNodes.size() + 4 * (expected - cuts_.size()) + 2 * halvings);
  std::vector<Index> parents;
  parents.reserve(expected);
  Sides sides;
  for (Index face = 0; face < mesh_.faceCount(); face++) {
    if (face % 1024 == 0) progress(static_cast<double>(face) / mesh_.faceCount());
    ring_.clear();
    places_.clear();
    for (size_t k = 0; k < mesh_.face(face).size(); k++) {
      places_.push_back(ring_.size());
      ring_.push_back(mesh_.face(face)[k]);
      if (const Index middle = middles_[topology_.edgesOf(face)[k]]; middle != kNone) ring_.push_back(middle);
    }
    if (cuts_[face] == kWhole) {
      faces.addFace(ring_);
    } else {
      sides.read(mesh_, face);
      addParts(face, sides, atCircumcentres, faces);
    }
    parents.resize(faces.faceCount(), face);
  }
  // A halved edge keeps its number for its first half. The other is a side of a face, and is found there.
  for (size_t edge = 0; edge < middles_.size(); edge++) {
    if (middles_[edge] != kNone) mesh_.edgeNodes[2 * edge + 1] = middles_[edge];
  }
  mesh_.faceOffsets = std::move(faces.faceOffsets);
  mesh_.faceNodes = std::move(faces.faceNodes);
  return parents;
}

}  // namespace freshet::mesh
