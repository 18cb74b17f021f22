// Finds Node-API in whichever program has loaded the addon. An import library would name node.exe, and so
// fail in Electron and in any other host. Only scripts/cross.mjs compiles this: node-gyp and cmake-js have
// their own way.

#include <windows.h>

// A call of an imported function goes through the pointer of this name.
#define FRESHET_NODE_API(name) FARPROC __imp_##name = nullptr;
extern "C" {
#include "node_api_functions.h"
}
#undef FRESHET_NODE_API

namespace {

// Runs as the addon is loaded, before its other initialisers.
__attribute__((constructor(101))) void findNodeApi() {
  // Some programs embed Node as a library.
  HMODULE host = GetModuleHandleW(nullptr);
  if (GetProcAddress(host, "napi_create_function") == nullptr) host = GetModuleHandleW(L"libnode.dll");
#define FRESHET_NODE_API(name) __imp_##name = GetProcAddress(host, #name);
#include "node_api_functions.h"
#undef FRESHET_NODE_API
}

}  // namespace
