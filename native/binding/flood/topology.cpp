#include "binding/flood/topology.h"

#include <algorithm>

namespace freshet::binding {

flood::Topology readTopology(const Argument& given, size_t cells) {
  if (cells == 0 || cells % flood::kTileCells != 0) throw given.invalid("whole tiles");
  flood::Topology mesh;
  mesh.twins = given["twins"].copy<uint32_t>();
  const size_t sides = mesh.twins.size();
  mesh.firstSides = given["firstSides"].indices(sides + 1, cells + 1);
  mesh.centreX = given["centreX"].copy<double>(cells);
  mesh.centreY = given["centreY"].copy<double>(cells);
  mesh.areas = given["areas"].copy<double>(cells);
  mesh.cornerX = given["cornerX"].copy<double>(sides);
  mesh.cornerY = given["cornerY"].copy<double>(sides);
  if (mesh.firstSides.front() != 0 || mesh.firstSides.back() != sides ||
      !std::ranges::is_sorted(mesh.firstSides))
    throw given["firstSides"].invalid("rising counts of sides");
  for (size_t side = 0; side < sides; side++) {
    const uint32_t twin = mesh.twins[side];
    if (twin != flood::kNoTwin && (twin >= sides || mesh.twins[twin] != side))
      throw given["twins"].invalid("pairs of sides");
  }
  for (size_t cell = 0; cell < cells; cell++) {
    const int count = mesh.sidesOf(cell);
    if (count != 0 && (count < 3 || count > flood::kMostSides))
      throw given["firstSides"].invalid("from 3 to 16 sides for a cell of the model, and none for a wall");
    if (!(mesh.reachOf(cell) > 0)) throw given["areas"].invalid("polygons with an area");
    mesh.owners.insert(mesh.owners.end(), count, static_cast<uint32_t>(cell));
  }
  return mesh;
}

}  // namespace freshet::binding
