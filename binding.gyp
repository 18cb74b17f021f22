# The build for installs and `npm pack`. CMakeLists.txt builds the same sources for developers.
# Both take their files, flags and definitions from scripts/units.mjs.
{
  "variables": {"kernel_flags": ["<!@(node scripts/units.mjs flags)"]},
  "target_defaults": {
    "include_dirs": ["native", "<!(node -p \"require('node-addon-api').include_dir\")"],
    "defines": ["NDEBUG", "<!@(node scripts/units.mjs definitions)"],
    "defines!": ["_HAS_EXCEPTIONS=0"],
    "cflags!": ["-fno-exceptions", "-fno-omit-frame-pointer", "-fno-strict-aliasing"],
    "cflags_cc!": ["-fno-exceptions", "-fno-rtti", "-fno-strict-aliasing", "-std=gnu++17", "-std=gnu++20"],
    "cflags_cc": ["-std=c++20", "-O3", "-fvisibility=hidden", "<@(kernel_flags)"],
    "xcode_settings": {
      "CLANG_CXX_LANGUAGE_STANDARD": "c++20",
      "CLANG_CXX_LIBRARY": "libc++",
      "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
      "GCC_ENABLE_CPP_RTTI": "YES",
      "GCC_OPTIMIZATION_LEVEL": "3",
      "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
      "MACOSX_DEPLOYMENT_TARGET": "11.0",
      "OTHER_CFLAGS": ["<@(kernel_flags)"],
    },
    "msvs_settings": {
      "VCCLCompilerTool": {
        "AdditionalOptions!": ["-std:c++17"],
        "AdditionalOptions": ["-std:c++20", "/utf-8", "/bigobj"],
        "ExceptionHandling": 1,
      },
    },
  },
  "targets": [
    {
      "target_name": "freshet",
      "sources": ["<!@(node scripts/units.mjs files build/units)"],
    },
  ],
}
