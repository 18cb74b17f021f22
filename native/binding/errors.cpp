#include "binding/errors.h"

#include <new>
#include <stdexcept>
#include <string>

#include "core/error.h"

namespace freshet::binding {
namespace {

Napi::Error newError(Napi::Env env, const char* code, const std::string& message) {
  const auto* errorClass = env.GetInstanceData<Napi::FunctionReference>();
  if (errorClass == nullptr) return Napi::Error::New(env, message);
  return {env, errorClass->New({Napi::String::New(env, code), Napi::String::New(env, message)})};
}

}  // namespace

void useErrorClass(const Napi::CallbackInfo& info) {
  if (!info[0].IsFunction()) throw Napi::TypeError::New(info.Env(), "expected the class of errors");
  auto* errorClass = info.Env().GetInstanceData<Napi::FunctionReference>();
  if (errorClass == nullptr) {
    errorClass = new Napi::FunctionReference();
    info.Env().SetInstanceData(errorClass);
  }
  *errorClass = Napi::Persistent(info[0].As<Napi::Function>());
}

Napi::Error translate(Napi::Env env, const std::exception_ptr& thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Napi::Error& error) {
    return error;
  } catch (const Error& error) {
    return newError(env, error.code(), error.what());
  } catch (const std::bad_alloc&) {
    return newError(env, "TOO_LARGE", "there is not enough memory for this");
  } catch (const std::length_error&) {
    return newError(env, "TOO_LARGE", "there is not enough memory for this");
  } catch (const std::exception& error) {
    return newError(env, "RUN_FAILED", error.what());
  }
}

}  // namespace freshet::binding
