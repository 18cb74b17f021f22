#include <memory>

#include "binding/argument.h"
#include "binding/errors.h"
#include "binding/exports.h"
#include "binding/job.h"
#include "store/deflate.h"

namespace freshet::binding {
namespace {

constexpr size_t kLargestTile = size_t{1} << 24U;

struct Tile {
  std::vector<uint8_t> bytes;
  size_t bytesEach;
};

struct Work {
  std::vector<Tile> tiles;
  std::vector<uint8_t> streams;
  std::vector<double> ends;
};

Napi::Value deflateTiles(const Napi::CallbackInfo& info) {
  auto work = std::make_shared<Work>();
  for (const Argument& tile : Argument(info[0], "tiles").items()) {
    const RealArray values = tile.reals();
    if (values.size() == 0 || values.size() > kLargestTile) throw tile.invalid("from 1 to 2^24 values");
    const size_t bytesEach = values.isFloat64() ? sizeof(double) : sizeof(float);
    const auto* bytes = values.as<const uint8_t>();
    work->tiles.push_back({{bytes, bytes + values.size() * bytesEach}, bytesEach});
  }
  const auto compress = [work](const std::atomic<bool>& stop) {
    for (const Tile& tile : work->tiles) {
      if (stop) return;
      store::deflateShuffled(tile.bytes, tile.bytesEach, work->streams);
      work->ends.push_back(static_cast<double>(work->streams.size()));
    }
  };
  const auto result = [work](Napi::Env env) {
    Napi::Object object = Napi::Object::New(env);
    object["streams"] = toTypedArray(env, work->streams);
    object["ends"] = toTypedArray(env, work->ends);
    return object;
  };
  return JobSlot().start(Napi::Object::New(info.Env()), {compress, result});
}

}  // namespace

void exportDeflateTiles(Napi::Object exports) { exportFunction<deflateTiles>(exports, "deflateTiles"); }

}  // namespace freshet::binding
