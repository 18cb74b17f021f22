#pragma once

#include <napi.h>

#include <exception>

namespace freshet::binding {

// Remembers the class FreshetError for this JavaScript thread.
void useErrorClass(const Napi::CallbackInfo& info);

// What JavaScript is to see of an exception.
Napi::Error translate(Napi::Env env, const std::exception_ptr& thrown);

// Every function that JavaScript calls runs its body through this.
template <class Body>
auto guarded(Napi::Env env, const Body& body) {
  try {
    return body();
  } catch (...) {
    throw translate(env, std::current_exception());
  }
}

// The same for a free function: `exportFunction<sample>(exports, "sample")`.
template <Napi::Value (*kFunction)(const Napi::CallbackInfo&)>
void exportFunction(Napi::Object exports, const char* name) {
  const auto call = [](const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&] { return kFunction(info); });
  };
  exports.Set(name, Napi::Function::New(exports.Env(), call, name));
}

}  // namespace freshet::binding
