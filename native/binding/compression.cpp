// Each function copies its input at once. Those that return a promise do the rest on a thread of their own.
#include <cmath>
#include <cstring>
#include <limits>
#include <memory>

#include "binding/argument.h"
#include "binding/errors.h"
#include "binding/exports.h"
#include "binding/job.h"
#include "store/blosc.h"
#include "store/pictures.h"
#include "store/repeats.h"

namespace freshet::binding {
namespace {

constexpr int64_t kLargestImage = int64_t{1} << 24U;

RealArray imageOf(const Argument& given) {
  const RealArray values = given.reals();
  if (values.size() == 0 || values.size() > kLargestImage) throw given.invalid("from 1 to 2^24 values");
  return values;
}

template <class Word>
std::vector<Word> copyBits(RealArray values) {
  std::vector<Word> words(values.size() * (values.isFloat64() ? sizeof(double) : sizeof(float)) /
                          sizeof(Word));
  std::memcpy(words.data(), values.as<const void>(), words.size() * sizeof(Word));
  return words;
}

Napi::Value promiseBytes(Napi::Env env, std::function<std::vector<uint8_t>()> make) {
  auto bytes = std::make_shared<std::vector<uint8_t>>();
  return JobSlot().start(Napi::Object::New(env),
                         {[bytes, make = std::move(make)](const std::atomic<bool>&) { *bytes = make(); },
                          [bytes](Napi::Env later) { return toTypedArray(later, *bytes); }});
}

// (tiles)
Napi::Value frameTiles(const Napi::CallbackInfo& info) {
  struct Tile {
    std::vector<uint32_t> narrow;
    std::vector<uint64_t> wide;
  };
  struct Work {
    std::vector<Tile> tiles;
    std::vector<uint8_t> frames;
    std::vector<uint32_t> lengths;
  };
  auto work = std::make_shared<Work>();
  for (const Argument& tile : Argument(info[0], "tiles").items()) {
    const RealArray values = imageOf(tile);
    work->tiles.push_back(values.isFloat64() ? Tile{{}, copyBits<uint64_t>(values)}
                                             : Tile{copyBits<uint32_t>(values), {}});
  }
  const auto compress = [work](const std::atomic<bool>& stop) {
    store::Framer framer;
    for (const Tile& tile : work->tiles) {
      if (stop) return;
      work->lengths.push_back(tile.wide.empty() ? framer.append<uint32_t>(tile.narrow, work->frames)
                                                : framer.append<uint64_t>(tile.wide, work->frames));
    }
  };
  const auto result = [work](Napi::Env env) {
    Napi::Object object = Napi::Object::New(env);
    object["frames"] = toTypedArray(env, work->frames);
    object["lengths"] = toTypedArray(env, work->lengths);
    return object;
  };
  return JobSlot().start(Napi::Object::New(info.Env()), {compress, result});
}

// (values, { rowLength, i, j, nx, ny, stride }, bits, ground)
Napi::Value deflateFrame(const Napi::CallbackInfo& info) {
  const RealArray values = Argument(info[0], "values").reals();
  const Argument window(info[1], "window");
  const auto size = static_cast<int64_t>(values.size());
  const int64_t rowLength = window["rowLength"].integer(1, size);
  const int64_t stride = window["stride"].integer(1, INT32_MAX);
  const int64_t i = window["i"].integer(0, rowLength - 1);
  const int64_t j = window["j"].integer(0, size / rowLength - 1);
  const int64_t nx = window["nx"].integer(1, (rowLength - 1 - i) / stride + 1);
  const int64_t ny = window["ny"].integer(1, (size / rowLength - 1 - j) / stride + 1);
  const auto bits = static_cast<int>(Argument(info[2], "bits").integer(1, 23));
  std::vector<float> samples(nx * ny);
  const auto sample = [&](const auto* cells) {
    for (int64_t row = 0; row < ny; row++) {
      const auto* first = cells + i + (j + row * stride) * rowLength;
      for (int64_t column = 0; column < nx; column++)
        samples[column + row * nx] = static_cast<float>(first[column * stride]);
    }
  };
  if (values.isFloat64())
    sample(values.as<const double>());
  else
    sample(values.as<const float>());
  if (const Argument ground(info[3], "ground"); ground.given()) {
    const auto levels = ground.view<const float>(samples.size());
    for (size_t k = 0; k < samples.size(); k++) samples[k] = std::isnan(levels[k]) ? levels[k] : samples[k];
  }
  return promiseBytes(info.Env(),
                      [samples = std::move(samples), bits] { return store::deflateFrame(samples, bits); });
}

// (values, rowLength)
struct FloatRows {
  std::vector<uint8_t> bytes;
  size_t rowBytes, bytesEach;

  explicit FloatRows(const Napi::CallbackInfo& info) {
    const RealArray values = imageOf(Argument(info[0], "values"));
    const Argument rowLength(info[1], "rowLength");
    const size_t count = rowLength.integer(1, kLargestImage);
    if (values.size() % count != 0) throw rowLength.invalid("a divisor of the number of values");
    bytes = copyBits<uint8_t>(values);
    bytesEach = values.isFloat64() ? sizeof(double) : sizeof(float);
    rowBytes = count * bytesEach;
  }
};

Napi::Value predictFloatRows(const Napi::CallbackInfo& info) {
  const FloatRows rows(info);
  return toTypedArray(info.Env(), store::predictFloatRows(rows.bytes, rows.rowBytes, rows.bytesEach));
}

Napi::Value deflateFloatRows(const Napi::CallbackInfo& info) {
  return promiseBytes(info.Env(), [rows = FloatRows(info)] {
    return store::deflateFloatRows(rows.bytes, rows.rowBytes, rows.bytesEach);
  });
}

// (words)
Napi::Value packRepeats(const Napi::CallbackInfo& info) {
  const store::Repeats repeats(Argument(info[0], "words").view<const uint32_t>());
  auto packed = Napi::Uint32Array::New(info.Env(), repeats.packedWords(), napi_uint32_array);
  repeats.pack(packed.Data());
  return packed;
}

}  // namespace

void exportCompression(Napi::Object exports) {
  exportFunction<frameTiles>(exports, "frameTiles");
  exportFunction<deflateFrame>(exports, "deflateFrame");
  exportFunction<predictFloatRows>(exports, "predictFloatRows");
  exportFunction<deflateFloatRows>(exports, "deflateFloatRows");
  exportFunction<packRepeats>(exports, "packRepeats");
}

}  // namespace freshet::binding
