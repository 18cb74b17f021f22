# Every *.test.cpp below this folder is one ctest test. Nothing here is part of the default build.

file(GLOB_RECURSE TESTS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.test.cpp)

# Compiling the tests takes far longer than running them.
add_compile_options(-O1)

add_library(test-cases OBJECT ${TESTS} support/harness.cpp flood/hillside.cpp
  probe/probe.cpp probe/avx2.cpp probe/baseline.cpp probe/scalar.cpp)
target_link_libraries(test-cases PUBLIC kernels)

add_executable(test-kernels support/sets.cpp probe/avx512.cpp)
target_link_libraries(test-kernels PRIVATE test-cases)
add_custom_target(native-tests DEPENDS test-kernels)
foreach(TEST ${TESTS})
  add_test(NAME ${TEST} COMMAND test-kernels ${TEST})
endforeach()

# Threads meet in the same way on every instruction set.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64" AND NOT FRESHET_SANITIZE STREQUAL "thread")
  include(emulation/emulation.cmake)
endif()
