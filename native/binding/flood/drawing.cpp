#include "flood/cells/subgrid/drawing.h"

#include "binding/exports.h"
#include "binding/flood/subgrid.h"

namespace freshet::binding {

void exportSubgridDrawing(Napi::Object exports) {
  exportSubgridCall(exports, "listAnchors", [](const SubgridCall& call) {
    flood::subgrid::listAnchors(call.ground, call.byCell("x"), call.byCell("y"));
  });
  exportSubgridCall(exports, "listOwners", [](const SubgridCall& call) {
    const auto& pixels = call.ground.pixels;
    const auto from = static_cast<int>(call.given["from"].integer(0, pixels.ny));
    const auto to = static_cast<int>(call.given["to"].integer(from, pixels.ny));
    const size_t count = static_cast<size_t>(to - from) * pixels.nx;
    flood::subgrid::listOwners(call.ground, {from, to}, call.given["owners"].view<uint32_t>(count));
  });
  exportSubgridCall(exports, "fitPlanes", [](const SubgridCall& call) {
    const size_t cells = call.ground.bed.size();
    const Argument only = call.given["only"], fitted = call.given["fitted"];
    const auto part = [&](const char* key) { return fitted[key].reals(cells); };
    flood::subgrid::fitPlanes(call.ground, call.byCell("depths"), call.given["areMeans"].boolean(),
                              only.given() ? only.indices(cells) : std::vector<uint32_t>(),
                              {part("level"), part("slopeX"), part("slopeY"), part("depth")}, call.threads);
  });
}

}  // namespace freshet::binding
