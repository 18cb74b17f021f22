#include "mesh/orthogonal/layout.h"

#include <algorithm>
#include <utility>

#include "mesh/rings.h"

namespace freshet::mesh::orthogonal {
namespace {

// Radians. A boundary that turns more than this at a node has a corner there.
constexpr double kCornerTurn = 30 * kDegree;
constexpr double kShearedCosine = 0.05;
constexpr double kFlatSine = 1e-3;
// About three degrees.
constexpr double kLeastSine = 0.05;

std::vector<Point> laidOut(std::vector<Point> points, bool isRing) {
  if (!isRing) return points;
  const size_t count = points.size();
  points.resize(3 * count + 1);
  for (size_t k = count; k < points.size(); k++) points[k] = points[k - count];
  return points;
}

}  // namespace

Track::Track(std::vector<Point> points, bool isRing)
    : path(laidOut(std::move(points), isRing)), first(isRing ? path.points().size() / 3 : 0) {}

Point Track::directionAt(double distance) const {
  const size_t k = path.segmentAt(distance);
  return unit(path.points()[k + 1] - path.points()[k]);
}

Layout::Layout(const Mesh& mesh, const Topology& topology, std::vector<Point> places, Flags mayMove,
               bool slide)
    : mesh(mesh),
      topology(topology),
      rings(boundaryRings(mesh, topology)),
      movable(std::move(mayMove)),
      points(std::move(places)),
      freedom(points.size(), Freedom::Fixed),
      slides(points.size()) {
  std::vector<uint8_t> boundaryEdges(points.size());
  for (Index node = 0; node < mesh.nodeCount(); node++) {
    // An edge without a face belongs to something else, such as a channel.
    if (topology.edgesAt(node).empty()) movable[node] = false;
    for (const Index edge : topology.edgesAt(node)) {
      if (topology.faceCountOf(edge) == 0) movable[node] = false;
      if (topology.isBoundary(edge) && boundaryEdges[node] < 3) boundaryEdges[node]++;
    }
    if (movable[node] && boundaryEdges[node] == 0) freedom[node] = Freedom::Free;
  }
  if (!slide) return;
  for (const std::vector<Index>& ring : rings) addRing(ring, boundaryEdges);
}

void Layout::addRing(const std::vector<Index>& ring, const std::vector<uint8_t>& boundaryEdges) {
  const size_t count = ring.size();
  std::vector<Point> corners(count);
  std::vector<double> turns(count);
  for (size_t k = 0; k < count; k++) {
    corners[k] = points[ring[k]];
    const Point before = corners[k] - points[ring[(k + count - 1) % count]];
    const Point after = points[ring[(k + 1) % count]] - corners[k];
    turns[k] = std::abs(std::atan2(cross(before, after), dot(before, after)));
  }
  const Track& track = tracks.emplace_back(std::move(corners), true);
  for (size_t k = 0; k < count; k++) {
    const Index node = ring[k];
    // However slight, a turn at the end of a straight side is a vertex of the outline.
    const bool endsSide = turns[k] > 100 * kStraight &&
                          std::min(turns[(k + count - 1) % count], turns[(k + 1) % count]) < kStraight;
    if (!movable[node] || boundaryEdges[node] != 2 || turns[k] > kCornerTurn ||
        (endsSide && !isSheared(node)))
      continue;
    freedom[node] = Freedom::Sliding;
    slides[node] = {static_cast<Index>(tracks.size() - 1), track.path.distanceTo(track.first + k)};
  }
}

// Whether a node of the boundary lies between two quadrilaterals that lean to one side. They can be squared
// only if it slides.
bool Layout::isSheared(Index node) const {
  if (topology.edgesAt(node).size() != 3) return false;
  Point inwards{};
  Point along{};
  for (const Index edge : topology.edgesAt(node)) {
    const Point way = unit(points[mesh.otherEnd(edge, node)] - points[node]);
    if (topology.isBoundary(edge)) {
      along = way - along;
      continue;
    }
    const auto [left, right] = topology.facesOf(edge);
    if (mesh.face(left).size() == 4 && mesh.face(right).size() == 4) inwards = way;
  }
  return std::abs(dot(inwards, unit(along))) > kShearedCosine;
}

double Layout::sineAt(Index face, Index corner) const {
  const auto [before, after] = neighboursOf(face, corner);
  const Point& at = points[mesh.faceNodes[corner]];
  return cross(unit(at - points[before]), unit(points[after] - at));
}

bool Layout::mayBeFlat(Index face, Index corner) const {
  if (mesh.face(face).size() == 3) return false;
  return topology.edgesAt(mesh.faceNodes[corner]).size() == 2 || std::abs(sineAt(face, corner)) < kFlatSine;
}

std::vector<Index> Layout::movingFaces() const {
  std::vector<Index> faces;
  for (Index face = 0; face < mesh.faceCount(); face++) {
    const auto nodes = mesh.face(face);
    if (std::any_of(nodes.begin(), nodes.end(), [&](Index node) { return movable[node]; }))
      faces.push_back(face);
  }
  return faces;
}

Guard::Guard(const Layout& layout)
    : layout_(layout), faces_(layout.movingFaces()), floors_(layout.mesh.faceNodes.size()) {
  for (const Index face : faces_) {
    for (Index corner = layout.mesh.faceOffsets[face]; corner < layout.mesh.faceOffsets[face + 1]; corner++) {
      const double least = std::min(0.99 * layout.sineAt(face, corner), kLeastSine);
      floors_[corner] = least <= 0 || layout.mayBeFlat(face, corner) ? -1 : least * least;
    }
  }
}

void Guard::findSpoilt(std::vector<Index>& nodes) const {
  const Mesh& mesh = layout_.mesh;
  const std::vector<Point>& points = layout_.points;
  std::vector<Point> ring;
  nodes.clear();
  for (const Index face : faces_) {
    bool sound = true;
    bool plain = mesh.face(face).size() <= 4;
    for (Index corner = mesh.faceOffsets[face]; corner < mesh.faceOffsets[face + 1]; corner++) {
      const auto [before, after] = layout_.neighboursOf(face, corner);
      const Point a = points[mesh.faceNodes[corner]] - points[before];
      const Point b = points[after] - points[mesh.faceNodes[corner]];
      const double turn = cross(a, b);
      plain = plain && turn > 0;
      if (floors_[corner] >= 0)
        sound = sound && turn > 0 && turn * turn >= floors_[corner] * dot(a, a) * dot(b, b);
    }
    if (sound && !plain) {
      ring.clear();
      for (const Index node : mesh.face(face)) ring.push_back(points[node]);
      sound = isProperFace(Geometry(), ring);
    }
    if (!sound) nodes.insert(nodes.end(), mesh.face(face).begin(), mesh.face(face).end());
  }
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
}

}  // namespace freshet::mesh::orthogonal
