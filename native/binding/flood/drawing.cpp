#include "flood/cells/subgrid/drawing.h"

#include "binding/exports.h"
#include "binding/flood/subgrid.h"
#include "binding/planes.h"

namespace freshet::binding {

void exportSubgridDrawing(Napi::Object exports) {
  exportSubgridCall(exports, "listOwners", [](const SubgridCall& call) {
    flood::subgrid::listOwners(call.ground, call.given["owners"].view<uint32_t>(call.ground.pixelBed.size()),
                               readAnchors(call.given["anchors"], call.ground.bed.size()), call.threads);
  });
  exportSubgridCall(exports, "fitPlanes", [](const SubgridCall& call) {
    const size_t cells = call.ground.bed.size();
    const auto only =
        call.given["only"].given() ? call.given["only"].indices(cells) : std::vector<uint32_t>();
    flood::subgrid::fitPlanes(call.ground, call.byCell("depths"), call.given["areMeans"].boolean(), only,
                              readPlanes(call.given["planes"], cells), call.threads);
  });
}

}  // namespace freshet::binding
