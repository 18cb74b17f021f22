# The same tests on AVX-512's sources with emulated intrinsics, which any x86-64 processor can run.

# The compiler must not use AVX-512 of its own accord either, so it gets the header with another target.
set(HEADER ${PROJECT_SOURCE_DIR}/native/core/simd/avx512.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${HEADER})
file(READ ${HEADER} TEXT)
string(REGEX REPLACE "target\\(\"[^\"]*\"\\)" "target(\"sse2\")" TEXT "${TEXT}")
file(CONFIGURE OUTPUT retargeted/core/simd/avx512.h CONTENT "${TEXT}" @ONLY)

set(EMULATED ${KERNEL_SOURCES})
list(FILTER EMULATED INCLUDE REGEX "/avx512\\.cpp$")
list(TRANSFORM EMULATED PREPEND ${PROJECT_SOURCE_DIR}/)
add_library(emulated-kernels OBJECT ${EMULATED} probe/avx512.cpp)
target_include_directories(emulated-kernels BEFORE PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/retargeted)
target_compile_options(emulated-kernels PRIVATE -include ${CMAKE_CURRENT_LIST_DIR}/redirect.h PUBLIC -Wno-psabi)
target_link_libraries(emulated-kernels PUBLIC kernels)
# clang-tidy is to see each source file once.
set_target_properties(emulated-kernels PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

# These objects define all that the real ones do, so the linker leaves those in their archive.
add_executable(test-emulated emulation/sets.cpp emulation/intrinsics.cpp)
target_link_libraries(test-emulated PRIVATE emulated-kernels test-cases)
add_dependencies(native-tests test-emulated)

# Those that use no instruction set have nothing more to say.
foreach(TEST ${TESTS})
  file(STRINGS ${TEST} USES REGEX "test/(probe/probe|support/sets)\\.h")
  if(USES)
    add_test(NAME emulated-avx512/${TEST} COMMAND test-emulated ${TEST})
  endif()
endforeach()
