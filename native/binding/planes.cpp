#include "store/planes.h"

#include <cmath>

#include "binding/argument.h"
#include "binding/errors.h"
#include "binding/exports.h"

namespace freshet::binding {
namespace {

store::Sheet readSheet(const Argument& given) {
  store::Sheet sheet;
  sheet.column = given["column"].integer(0, INT32_MAX);
  sheet.row = given["row"].integer(0, INT32_MAX);
  sheet.width = given["width"].integer(1, INT32_MAX);
  sheet.bed = given["bed"].reals();
  sheet.owners = given["owners"].view<const uint32_t>(sheet.bed.size());
  if (given["places"].given())
    sheet.places = given["places"].view<const uint32_t>(sheet.bed.size());
  else if (sheet.bed.size() % sheet.width != 0)
    throw given["bed"].invalid("whole rows");
  return sheet;
}

store::Planes readPlanes(const Argument& given) {
  const RealArray depth = given["depth"].reals();
  const auto byCell = [&](const char* key) { return given[key].reals(depth.size()); };
  return {byCell("x"), byCell("y"), byCell("z"), byCell("height"), byCell("slopeX"), byCell("slopeY"), depth};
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
  paint.isShared = flag("isShared");
  paint.addsBed = flag("addsBed");
  paint.rise = number("rise");
  paint.riseAbove = number("riseAbove");
  paint.wetDepth = number("wetDepth");
  paint.whenDry = flag("blanksDry") ? NAN : 0;
  return paint;
}

// (sheet, planes, paint, drawn)
Napi::Value drawPlanes(const Napi::CallbackInfo& info) {
  const auto sheet = readSheet(Argument(info[0], "sheet"));
  const auto planes = readPlanes(Argument(info[1], "planes"));
  const auto paint = readPaint(Argument(info[2], "paint"), planes.depth.size());
  store::drawPlanes(sheet, planes, paint, Argument(info[3], "drawn").reals(sheet.bed.size()));
  return info.Env().Undefined();
}

}  // namespace

void exportPlanes(Napi::Object exports) { exportFunction<drawPlanes>(exports, "drawPlanes"); }

}  // namespace freshet::binding
