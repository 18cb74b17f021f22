#include "binding/flood/features.h"
#include "flood/cells/raster/patch.h"
#include "flood/features/section.h"

namespace freshet::binding {

void addSections(const Argument& part, FloodModel& model) {
  for (const Argument& section : part.items()) {
    const std::vector<uint32_t> cells = model.valid(section["cells"]);
    const std::vector<uint32_t> sides = model.sides(section["sides"], cells);
    const std::vector<double> signs = section["signs"].copy<double>(cells.size());
    flood::SectionSetup setup{
        {}, section["crossing"].record<flood::Crossing>(), section["isOneWay"].boolean()};
    const std::optional<flood::Lattice>& lattice = model.lattice();
    for (size_t k = 0; k < cells.size(); k++) {
      const double length = lattice ? faceLength(*lattice, static_cast<flood::Side>(sides[k]))
                                    : model.stepper().finest().cells.faceOf(cells[k], sides[k]).length;
      setup.faces.push_back({cells[k], sides[k], signs[k] * length});
    }
    for (const auto& place : model.stepper().eachBlock()) place.add<flood::Section>(setup);
  }
}

void addHazards(const Argument& part, FloodModel& model) {
  for (const auto& place : model.stepper().eachBlock()) {
    const auto map = [&](const char* key) { return place.cells.mirror(model.optionalField(part[key])); };
    place.cells.hazards = {part["wetDepth"].positive(),
                           place.cells.mirror(model.field(part["lastWet"])),
                           map("arrival"),
                           map("wetSeconds"),
                           map("timeOfMax"),
                           map("speedSquared"),
                           map("dischargeSquared"),
                           map("level"),
                           map("head"),
                           map("rating")};
  }
}

void addGauges(const Argument& part, FloodModel& model) {
  flood::GaugeSetup setup{
      model.valid(part["cells"]), {}, {}, part["interval"].given() ? part["interval"].positive() : 0, {}};
  setup.pixels = model.terrain() != nullptr
                     ? part["pixels"].indices(model.terrain()->ground.pixelBed.size(), setup.cells.size())
                     : setup.cells;
  for (const Argument& crossing : part["crossings"].items())
    setup.crossings.push_back(crossing.record<flood::Crossing>());
  for (const Argument& value : part["values"].items()) setup.values.push_back(value.record<double>());
  model.solver().gauges().follow(std::move(setup));
}

}  // namespace freshet::binding
