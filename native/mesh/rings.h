#pragma once

#include "mesh/topology.h"

// Work on the rings of nodes that bound faces.
namespace freshet::mesh {

using Ring = std::vector<Index>;

// An outline that bends by less than this many radians at a node is straight there. It is well above what
// rounding makes of a straight line far from the origin.
constexpr double kStraight = 1e-6;

constexpr size_t kMostNodesOfNewFace = 6;

// Entry k of a ring, for k below twice its size.
template <class List>
auto cyclic(const List& ring, size_t k) {
  return ring[k < ring.size() ? k : k - ring.size()];
}

std::vector<Point> pointsOf(const Mesh& mesh, std::span<const Index> nodes);
bool isProperRing(const Mesh& mesh, std::span<const Index> nodes);

// A ring with other numbers for its nodes, less the repeats and spikes that this makes. Empty if nothing is
// left.
Ring renumbered(std::span<const Index> ring, const std::vector<Index>& numbers);

// Gives every edge and face the node `into[n]` in place of n, drops those that collapse, and removes the
// nodes that were replaced. Throws, beginning with `cause`, if faces would be inverted or overlap.
void mergeNodes(Mesh& mesh, const std::vector<Index>& into, const std::string& cause);

// 1 for an equilateral triangle, 0 for a flat one, and negative for a clockwise one.
double shapeOf(const Point& a, const Point& b, const Point& c);

// The angle to the left of the path from a through b to c, from 0 to 2 pi.
double angleAt(const Geometry& geometry, const Point& a, const Point& b, const Point& c);

// Adds the triangles that fill a ring with the best worst shape, or the ring itself if none do. They may lie
// in the faces of another mesh than that of the nodes.
void addTriangles(const Mesh& nodes, std::span<const Index> ring, Mesh& faces);

// The one ring around some faces, or nothing if they have a hole or meet only at a node.
Ring outlineOf(const std::vector<Ring>& faces);

// Whether the segment between two nodes meets an edge that ends at neither. Gives that edge, or kNone.
Index edgeInTheWay(const Mesh& mesh, Index from, Index to);

// Takes the faces of `faces`, and adds the edges that they need.
void replaceFaces(Mesh& mesh, Mesh faces);

// Removes edges, which no face may use, and the nodes that lose their last edge by it.
void removeEdges(Mesh& mesh, const Flags& gone);

// Takes the faces of `faces`. Edges that had a face and now have none go, with the nodes that only they used.
// `topology` is that of the mesh before, and is spent.
void replaceFacesAndPrune(Mesh& mesh, const Topology& topology, Mesh faces);

}  // namespace freshet::mesh
