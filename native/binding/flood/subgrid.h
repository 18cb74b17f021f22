#pragma once

#include "binding/argument.h"
#include "binding/errors.h"
#include "flood/cells/subgrid/ground.h"

namespace freshet::binding {

flood::Lattice readLattice(const Argument& given);

// A `SubgridSetup` of lib/native.
flood::subgrid::Ground readSubgrid(const Argument& given);

// For what sorts the pixels.
void requireHeights(const flood::subgrid::Ground& ground);

// Every call takes the ground first, and then its own arguments by name.
struct SubgridCall {
  flood::subgrid::Ground ground;
  Argument given;
  int threads;

  explicit SubgridCall(const Napi::CallbackInfo& info)
      : ground(readSubgrid(Argument(info[0], "subgrid"))),
        given(info[1], "given"),
        threads(static_cast<int>(given["threads"].integer(1, 1024))) {}

  RealArray byCell(const char* key) const { return given[key].reals(ground.bed.size()); }
  RealArray byPixel(const char* key) const { return given[key].reals(ground.pixelBed.size()); }
  Parameter parameter(const char* key) const { return given[key].parameter(ground.pixelBed.size()); }
};

template <class Task>
void exportSubgridCall(Napi::Object exports, const char* name, Task task) {
  exports[name] = Napi::Function::New(exports.Env(), [task](const Napi::CallbackInfo& info) {
    guarded(info.Env(), [&] { task(SubgridCall(info)); });
  });
}

}  // namespace freshet::binding
