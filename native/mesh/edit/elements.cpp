#include <algorithm>
#include <numeric>
#include <utility>

#include "mesh/locate.h"
#include "mesh/operations.h"
#include "mesh/rings.h"

// Edits of single nodes and edges.
namespace freshet::mesh {
namespace {

Index nodeOf(Call& call, const Mesh& mesh, const std::string& name) {
  return call.integer(name, 0, mesh.nodeCount() - 1);
}

void requireClearWay(const Mesh& mesh, Index from, Index to, const std::string& cause) {
  const Index edge = edgeInTheWay(mesh, from, to);
  if (edge == kNone && mesh.point(from) != mesh.point(to)) return;
  throw Error("INVALID_ARGUMENT", cause + ": the edge from node " + std::to_string(from) + " to node " +
                                      std::to_string(to) +
                                      (edge == kNone ? " would have no length"
                                                     : " would run into edge " + std::to_string(edge) +
                                                           " at " + describe(mesh.edgeCentre(edge))));
}

void requireClearEdgesAt(const Mesh& mesh, Index node, const std::string& cause) {
  for (Index edge = 0; edge < mesh.edgeCount(); edge++) {
    const auto [a, b] = mesh.edge(edge);
    if (a == node || b == node) requireClearWay(mesh, a, b, cause);
  }
}

// The ring to the left of the edge from one node to another, by the sharpest left turns, less its dead ends.
// Empty if the edge is itself one.
Ring ringLeftOf(const Mesh& mesh, const NodeEdges& around, Index from, Index to) {
  Ring ring;
  Index before = from;
  Index node = to;
  do {
    ring.push_back(before);
    std::pair<double, Index> best{kInfinity, before};
    for (const Index edge : around.edgesAt(node)) {
      const Index next = mesh.otherEnd(edge, node);
      if (next == before) continue;
      best = std::min(best,
                      {angleAt(mesh.geometry, mesh.point(before), mesh.point(node), mesh.point(next)), next});
    }
    before = std::exchange(node, best.second);
    if ((before == to && node == from) || ring.size() > mesh.edgeNodes.size()) return {};
  } while (before != from || node != to);
  std::vector<Index> same(mesh.x.size());
  std::iota(same.begin(), same.end(), 0);
  return renumbered(ring, same);
}

// Whether a ring lies around some of the mesh, as the outline of an island's moat does.
bool enclosesFace(const Mesh& mesh, const Ring& ring) {
  const std::vector<Point> outline = pointsOf(mesh, ring);
  std::vector<Point> corners;
  for (Index face = 0; face < mesh.faceCount(); face++) {
    if (mesh.geometry.holds(outline, pointInside(mesh.geometry, mesh.ring(face, corners)))) return true;
  }
  return false;
}

// The faces that are not listed.
Mesh facesWithout(const Mesh& mesh, const std::vector<Index>& listed) {
  Mesh faces;
  for (Index face = 0; face < mesh.faceCount(); face++) {
    if (std::find(listed.begin(), listed.end(), face) == listed.end()) faces.addFace(mesh.face(face));
  }
  return faces;
}

void addJoined(const Mesh& mesh, const std::vector<Index>& parts, const std::string& name, Mesh& faces) {
  std::vector<Ring> rings;
  rings.reserve(parts.size());
  for (const Index face : parts) rings.emplace_back(mesh.face(face).begin(), mesh.face(face).end());
  const Ring outline = outlineOf(rings);
  if (!isProperRing(mesh, outline))
    throw Error("INVALID_ARGUMENT", name + ": the faces beside it do not join into one");
  faces.addFace(outline);
}

}  // namespace

void operations::insertNode(Call& call) {
  Mesh mesh = call.mesh();
  mesh.addNode({call.finite("x"), call.finite("y")});
  checkArrays(mesh, "");
  call.give("x", std::move(mesh.x));
  call.give("y", std::move(mesh.y));
}

void operations::moveNode(Call& call) {
  Mesh mesh = call.mesh();
  const Index node = nodeOf(call, mesh, "node");
  mesh.place(node, {call.finite("x"), call.finite("y")});
  checkArrays(mesh, "");
  const std::string cause = "moving node " + std::to_string(node);
  requireProperFaces(mesh, cause + " would leave ");
  requireClearEdgesAt(mesh, node, cause);
  call.give("x", std::move(mesh.x));
  call.give("y", std::move(mesh.y));
}

void operations::mergeTwoNodes(Call& call) {
  Mesh mesh = call.mesh();
  const Index node = nodeOf(call, mesh, "node");
  const Index target = nodeOf(call, mesh, "into");
  if (node == target) throw invalidArgument("into", "another node than " + std::to_string(node));
  std::vector<Index> into(mesh.x.size());
  std::iota(into.begin(), into.end(), 0);
  into[node] = target;
  const std::string cause = "merging node " + std::to_string(node) + " into node " + std::to_string(target);
  const bool moves = mesh.point(node) != mesh.point(target);
  mesh::mergeNodes(mesh, into, cause);
  if (moves) requireClearEdgesAt(mesh, target > node ? target - 1 : target, cause);
  call.giveMesh(std::move(mesh));
}

// The edge splits the face that it runs through, or else makes faces of the small rings that it closes.
void operations::insertEdge(Call& call) {
  Mesh mesh = call.mesh();
  const Index from = nodeOf(call, mesh, "from");
  const Index to = nodeOf(call, mesh, "to");
  if (const Index edge = NodeEdges(mesh).edgeBetween(from, to); edge != kNone) {
    throw invalidArgument("to", "a node that is not yet joined to node " + std::to_string(from) +
                                    ", but edge " + std::to_string(edge) + " joins them");
  }
  requireClearWay(mesh, from, to, "to");
  mesh.addEdge(from, to);
  const Index host = FaceFinder(mesh).at(mesh.edgeCentre(mesh.edgeCount() - 1));
  const NodeEdges around(mesh);
  const std::array rings{ringLeftOf(mesh, around, from, to), ringLeftOf(mesh, around, to, from)};
  const bool splits = host != kNone && !rings[0].empty();
  Mesh faces = facesWithout(mesh, {splits ? host : kNone});
  for (const Ring& ring : rings) {
    if (splits && !isProperRing(mesh, ring)) {
      throw Error("INVALID_ARGUMENT", "to: the edge would close a ring within " + describeFace(mesh, host) +
                                          "; join it to that face's corners first");
    }
    if (splits ||
        (ring.size() <= kMostNodesOfNewFace && isProperRing(mesh, ring) && !enclosesFace(mesh, ring)))
      faces.addFace(ring);
  }
  replaceFaces(mesh, std::move(faces));
  { const Topology refusesOverlaps(mesh); }
  call.giveMesh(std::move(mesh));
}

void operations::deleteEdge(Call& call) {
  Mesh mesh = call.mesh();
  const Index edge = call.integer("edge", 0, mesh.edgeCount() - 1);
  const auto [left, right] = Topology(mesh).facesOf(edge);
  Mesh faces = facesWithout(mesh, {left, right});
  if (left != kNone && right != kNone) addJoined(mesh, {left, right}, "edge", faces);
  replaceFaces(mesh, std::move(faces));
  Flags gone(mesh.edgeCount());
  gone[edge] = 1;
  removeEdges(mesh, gone);
  call.giveMesh(std::move(mesh));
}

void operations::deleteNode(Call& call) {
  Mesh mesh = call.mesh();
  const Index node = nodeOf(call, mesh, "node");
  const Topology topology(mesh);
  if (topology.edgesAt(node).empty()) {
    Flags alone(mesh.x.size());
    alone[node] = 1;
    removeNodes(mesh, alone);
    return call.giveMesh(std::move(mesh));
  }
  Flags gone(mesh.edgeCount());
  std::vector<Index> around;
  for (const Index edge : topology.edgesAt(node)) {
    gone[edge] = 1;
    if (topology.leftOf(edge, node) != kNone) around.push_back(topology.leftOf(edge, node));
  }
  Mesh faces = facesWithout(mesh, around);
  if (call.flag("fill") && !around.empty()) {
    if (topology.isBoundaryNode(node)) throw invalidArgument("fill", "false for a node on the boundary");
    addJoined(mesh, around, "node", faces);
  }
  replaceFaces(mesh, std::move(faces));
  removeEdges(mesh, gone);
  call.giveMesh(std::move(mesh));
}

}  // namespace freshet::mesh
