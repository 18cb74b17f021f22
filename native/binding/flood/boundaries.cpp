#include "binding/flood/boundaries.h"

#include "flood/features/boundaries/held_levels.h"

namespace freshet::binding {
namespace {

// A boundary of subgrid terrain names pixels, and not cells.
std::vector<flood::BoundaryFace> readStrips(const Argument& boundary, const FloodModel& model) {
  const std::vector<uint32_t> places = model.places(boundary["cells"]);
  const std::vector<uint32_t> sides = boundary["sides"].indices(std::size(flood::kSides), places.size());
  std::vector<flood::BoundaryFace> faces;
  for (size_t k = 0; k < places.size(); k++) {
    const flood::Face face = faceOfSquare(model.terrain()->ground.pixels, places[k],
                                          static_cast<flood::Side>(sides[k]), flood::FaceKind::Open);
    faces.push_back({.cell = model.cellOf(places[k]),
                     .side = sides[k],
                     .length = face.length,
                     .outX = face.outX,
                     .outY = face.outY,
                     .strip = flood::Strip{places[k], face.length, model.terrain()->watchReach(places[k])}});
  }
  return faces;
}

flood::IncomingWave readWave(const Argument& wave) {
  if (!wave.given()) return {};
  return {wave["rise"].series(), wave["amplitude"].finite(), wave["frequency"].finite()};
}

}  // namespace

std::vector<flood::BoundaryFace> readBoundaryFaces(const Argument& boundary, const FloodModel& model) {
  if (model.terrain() != nullptr) return readStrips(boundary, model);
  const std::vector<uint32_t> cells = model.fine(boundary["cells"]);
  const std::vector<uint32_t> sides = model.sides(boundary["sides"], cells);
  std::vector<flood::BoundaryFace> faces;
  for (size_t k = 0; k < cells.size(); k++)
    faces.emplace_back(flood::BoundaryFace{cells[k], sides[k]}).measure(model.stepper().finest().cells);
  return faces;
}

void addBoundaries(const Argument& part, FloodModel& model) {
  const flood::Place<flood::Block> place = model.stepper().finest();
  std::vector<flood::Boundary*> added;
  for (const Argument& boundary : part.items()) {
    std::vector<flood::BoundaryFace> faces = readBoundaryFaces(boundary, model);
    const std::vector<double> cosines = boundary["cosines"].copy<double>(faces.size());
    const std::vector<double> skews = boundary["skews"].copy<double>(faces.size());
    for (size_t k = 0; k < faces.size(); k++) faces[k].cosine = cosines[k], faces[k].skew = skews[k];
    added.push_back(&place.add<flood::Boundary>(flood::BoundarySetup{
        choiceOf(boundary["law"], BoundaryLaw::Wave), std::move(faces), boundary["value"].series(),
        boundary["depth"].series(), boundary["account"].record<Account>(), readWave(boundary["wave"]),
        boundary["isNonHydrostatic"].given() && boundary["isNonHydrostatic"].boolean()}));
  }
  place.add<flood::HeldLevels>(added);
  model.onChange("boundaries", [added](const Argument& changed, const FloodModel& /*model*/) {
    const std::vector<Argument> items = changed.items();
    if (items.size() != added.size()) throw changed.invalid("as many as there were");
    for (size_t k = 0; k < items.size(); k++) added[k]->change(items[k]["value"].series());
  });
}

}  // namespace freshet::binding
