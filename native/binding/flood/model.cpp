#include "binding/flood/model.h"

#include <algorithm>
#include <map>

namespace freshet::binding {

flood::Lattice FloodModel::plainLattice(const Argument& part) const {
  const flood::Cells& whole = stepper().whole().cells;
  if (!lattice_ || whole.terrain != nullptr || whole.split || &whole != &stepper().finest().cells)
    throw part.invalid("a plain raster under it");
  return *lattice_;
}

RealArray FloodModel::field(const Argument& values) const {
  if (fields_.bed.isFloat64()) return RealArray(values.view<double>(fields_.count()));
  return RealArray(values.view<float>(fields_.count()));
}

Parameter FloodModel::parameter(const Argument& given) const {
  Parameter read = given.parameter(fields_.count());
  if (read.values) read.values = field(given);
  return read;
}

RealArray FloodModel::groundField(const Argument& values) const {
  return terrain() != nullptr ? values.reals(terrain()->ground.pixelBed.size()) : field(values);
}

Parameter FloodModel::groundParameter(const Argument& given) const {
  return terrain() != nullptr ? given.parameter(terrain()->ground.pixelBed.size()) : parameter(given);
}

std::vector<uint32_t> FloodModel::valid(const Argument& list) const {
  std::vector<uint32_t> cells = list.copy<uint32_t>();
  for (uint32_t& cell : cells) {
    if (cell < firstKnown_ || cell >= endKnown_) {
      cell = flood::kElsewhere;
      continue;
    }
    cell -= static_cast<uint32_t>(firstHeld_);
    if (cell >= fields_.count() || fields_.isWall(cell)) throw list.invalid("cells of the model");
  }
  return cells;
}

std::vector<uint32_t> FloodModel::places(const Argument& list, size_t least) const {
  if (terrain() != nullptr) {
    const RealArray& ground = terrain()->ground.pixelBed;
    std::vector<uint32_t> pixels = list.indices(ground.size());
    const auto isValid = [&](uint32_t place) {
      return !std::isnan(ground[place] + fields_.bed[cellOf(place)]);
    };
    if (pixels.size() < least || !std::ranges::all_of(pixels, isValid))
      throw list.invalid("pixels of the model");
    return pixels;
  }
  std::vector<uint32_t> cells = valid(list);
  const flood::Cells& whole = stepper().whole().cells;
  const bool hasFineBlock = stepper().finest().cells.coarsening().columns.empty();
  const auto isFine = [&](uint32_t cell) { return hasFineBlock && whole.ownCell(cell) == cell; };
  if (cells.size() < least || !std::ranges::all_of(cells, isFine))
    throw list.invalid("cells of the model outside its blocks");
  return cells;
}

std::vector<uint32_t> FloodModel::cellsUnder(const Argument& list) const {
  if (terrain() == nullptr) return valid(list);
  std::vector<uint32_t> cells = places(list, 0);
  for (uint32_t& place : cells) place = cellOf(place);
  return cells;
}

std::vector<uint32_t> FloodModel::fine(const Argument& list, size_t least) const {
  std::vector<uint32_t> cells = places(list, least);
  if (terrain() == nullptr) return cells;
  std::map<uint32_t, size_t> counts;
  size_t most = 0;
  for (const uint32_t place : cells) most = std::max(most, ++counts[cellOf(place)]);
  cells.clear();
  for (const auto& [cell, count] : counts) {
    if (2 * count >= most) cells.push_back(cell);
  }
  return cells;
}

std::vector<uint32_t> FloodModel::sides(const Argument& list, const std::vector<uint32_t>& cells) const {
  std::vector<uint32_t> read = list.copy<uint32_t>(cells.size());
  for (size_t k = 0; k < cells.size(); k++) {
    if (read[k] >= stepper().finest().cells.sidesOf(cells[k]))
      throw list.invalid("sides that their cells have");
  }
  return read;
}

void FloodModel::change(const Argument& setup) const {
  for (const auto& [key, change] : changes_) {
    if (const Argument part = setup[key]; part.given()) change(part, *this);
  }
  if (setup["bed"].given()) stepper().takeUpGround();
}

}  // namespace freshet::binding
