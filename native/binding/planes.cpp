#include "binding/planes.h"

#include <cmath>

#include "binding/errors.h"
#include "binding/exports.h"

namespace freshet::binding {
namespace {

store::PixelWindow readPixelWindow(const Argument& given) {
  constexpr int64_t kLongest = 1 << 28;
  store::PixelWindow pixels;
  pixels.column = given["column"].integer(0, kLongest);
  pixels.row = given["row"].integer(0, kLongest);
  pixels.width = given["width"].integer(1, kLongest);
  pixels.bed = given["bed"].reals();
  pixels.owners = given["owners"].view<const uint32_t>(pixels.bed.size());
  if (pixels.bed.size() % pixels.width != 0) throw given["bed"].invalid("whole rows");
  return pixels;
}

store::Paint readPaint(const Argument& given, size_t cells) {
  const auto byCell = [&](const char* key) {
    return given[key].given() ? given[key].parameter(cells) : Parameter{};
  };
  const auto number = [&](const char* key) { return given[key].given() ? given[key].number() : 0; };
  const auto flag = [&](const char* key) { return given[key].given() && given[key].boolean(); };
  store::Paint paint;
  paint.constant = byCell("constant");
  paint.perDepth = byCell("perDepth");
  paint.addsBed = flag("addsBed");
  paint.rise = number("rise");
  paint.riseAbove = number("riseAbove");
  paint.wetDepth = number("wetDepth");
  paint.whenDry = flag("blanksDry") ? NAN : 0;
  return paint;
}

}  // namespace

store::Anchors readAnchors(const Argument& given, size_t cells) {
  const auto x = given["x"].view<float>(cells);
  return {x, given["y"].view<float>(x.size())};
}

store::Planes readPlanes(const Argument& given, size_t cells) {
  return {given["level"].view<double>(cells), given["slopeX"].view<double>(cells),
          given["slopeY"].view<double>(cells), given["depth"].view<double>(cells)};
}

void exportPlanes(Napi::Object exports) {
  exports["drawPlanes"] = Napi::Function::New(exports.Env(), [](const Napi::CallbackInfo& info) {
    guarded(info.Env(), [&] {
      const Argument given(info[0], "given");
      const auto pixels = readPixelWindow(given["pixels"]);
      const auto anchors = readAnchors(given["anchors"]);
      const size_t cells = anchors.x.size();
      store::drawPlanes(pixels, anchors,
                        given["planes"].given() ? readPlanes(given["planes"], cells) : store::Planes{},
                        readPaint(given["paint"], cells), given["drawn"].reals(pixels.bed.size()),
                        static_cast<int>(given["threads"].integer(1, 1024)));
    });
  });
}

}  // namespace freshet::binding
