# The developer's build, driven by cmake-js. binding.gyp builds the same sources for releases and installs.
# Both take their files, flags and definitions from scripts/units.mjs.
cmake_minimum_required(VERSION 3.20)
project(freshet LANGUAGES CXX)

option(FRESHET_WERROR "Treat warnings as errors" OFF)
option(FRESHET_TESTS "Add the target native-tests, for ctest" OFF)
option(FRESHET_MPI "Build the addon for MPI in place of the main one" OFF)
set(FRESHET_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

# The units are joined already.
set(CMAKE_UNITY_BUILD OFF)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS scripts/units.mjs)
function(ask_for LIST)
  execute_process(COMMAND node ${CMAKE_SOURCE_DIR}/scripts/units.mjs ${ARGN} OUTPUT_VARIABLE LINES
    OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\n" ";" LINES "${LINES}")
  set(${LIST} ${LINES} PARENT_SCOPE)
endfunction()
# The checks also look at the instruction sets that this processor lacks.
if(FRESHET_TESTS OR FRESHET_WERROR)
  set(ENV{FRESHET_EVERY_SET} 1)
endif()
ask_for(FLAGS flags)
ask_for(DEFINITIONS definitions)

if(MSVC)
  add_compile_options(/utf-8)
else()
  add_compile_options(-Wall -Wextra ${FLAGS} $<$<BOOL:${FRESHET_WERROR}>:-Werror>)
endif()
if(FRESHET_SANITIZE)
  add_compile_options(-fsanitize=${FRESHET_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -g1
    -D_GLIBCXX_ASSERTIONS)
  set(CMAKE_CXX_FLAGS_RELEASE -O1)
  add_link_options(-fsanitize=${FRESHET_SANITIZE})
endif()

function(add_addon NAME)
  add_library(${NAME} SHARED ${ARGN} ${CMAKE_JS_SRC})
  set_target_properties(${NAME} PROPERTIES PREFIX "" SUFFIX ".node")
  target_include_directories(${NAME} PRIVATE native)
  target_include_directories(${NAME} SYSTEM PRIVATE ${CMAKE_JS_INC})
  target_compile_definitions(${NAME} PRIVATE ${DEFINITIONS})
  target_link_libraries(${NAME} PRIVATE ${CMAKE_JS_LIB})
endfunction()

if(FRESHET_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  add_addon(freshet-mpi native/mpi/addon.cpp)
  target_link_libraries(freshet-mpi PRIVATE MPI::MPI_CXX)
  return()
endif()

# The glob only has CMake configure again when a file comes or goes.
file(GLOB_RECURSE WATCHED CONFIGURE_DEPENDS native/*.cpp)
ask_for(KERNEL_SOURCES files ${CMAKE_BINARY_DIR}/units)

# A flood's scalar sweeps only serve to check the others. Anything else is measurably slower below -O3.
if(CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT MSVC)
  set(CHECKING ${KERNEL_SOURCES})
  list(FILTER CHECKING INCLUDE REGEX "^native/flood/.*/scalar\\.cpp$")
  set_source_files_properties(${CHECKING} PROPERTIES COMPILE_OPTIONS -O1)
endif()

set(BINDING_SOURCES ${KERNEL_SOURCES})
list(FILTER BINDING_SOURCES INCLUDE REGEX "_binding\\.cpp$")
list(REMOVE_ITEM KERNEL_SOURCES ${BINDING_SOURCES})

find_package(Threads REQUIRED)
add_library(kernels STATIC ${KERNEL_SOURCES})
target_include_directories(kernels PUBLIC native)
target_link_libraries(kernels PUBLIC Threads::Threads)

# Without cmake-js there are no Node headers, and only the kernels are built.
if(CMAKE_JS_INC)
  add_addon(freshet ${BINDING_SOURCES})
  target_link_libraries(freshet PRIVATE kernels)
  # node-gyp-build looks here first. The rename spares a process that has the old file loaded.
  set(LOADED ${CMAKE_SOURCE_DIR}/build/Release/freshet.node)
  add_custom_command(OUTPUT ${LOADED} DEPENDS freshet
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:freshet> ${LOADED}.new
    COMMAND ${CMAKE_COMMAND} -E rename ${LOADED}.new ${LOADED})
  add_custom_target(addon ALL DEPENDS ${LOADED})
endif()

if(FRESHET_TESTS)
  enable_testing()
  add_subdirectory(native/test EXCLUDE_FROM_ALL)
endif()
