# add_subdirectory() this to get morphishash_add_table() and the library morphishash::morphishash. See docs/c-build.md.
cmake_minimum_required(VERSION 3.16)
project(morphishash C)

include(wheel/data/share/morphishash/morphishash-config.cmake)

# Standalone tables need no library, so an obstacle to building it is an error only for a project that links it.
set(obstacle "")
if(NOT MPH_TARGET AND CMAKE_CROSSCOMPILING)
  set(obstacle "set MPH_TARGET to the Rust target of your chip, such as thumbv6m-none-eabi")
elseif(NOT MPH_TARGET OR NOT MPH_CARGO)
  execute_process(COMMAND rustc --version --verbose OUTPUT_VARIABLE rust ERROR_QUIET)
  string(REGEX MATCH "host: ([^\n]+)\nrelease: ([0-9.]+)" rust "${rust}")
  if(NOT rust OR CMAKE_MATCH_2 VERSION_LESS 1.88)
    set(obstacle "put Rust 1.88 or later on PATH, and run CMake again")
  elseif(NOT MPH_TARGET)
    set(MPH_TARGET "${CMAKE_MATCH_1}")
  endif()
endif()
if(NOT MPH_CARGO)
  set(MPH_CARGO cargo rustc --target ${MPH_TARGET})
endif()
if(NOT MPH_BUILD_DIR)
  set(MPH_BUILD_DIR "$ENV{MPH_BUILD_DIR}")
endif()
if(NOT MPH_BUILD_DIR)
  set(MPH_BUILD_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo")
endif()

# The archive holds only a copy of the library's object, for the reasons that morphishash.mk gives.
set(emitted "${MPH_BUILD_DIR}/${MPH_TARGET}/release/morphishash.emitted")
set(object "${CMAKE_CURRENT_BINARY_DIR}/morphishash${CMAKE_C_OUTPUT_EXTENSION}")
if(obstacle)
  set(commands
    COMMAND "${CMAKE_COMMAND}" -E echo "error: to build the morphishash library, ${obstacle}"
    COMMAND "${CMAKE_COMMAND}" -E false)
else()
  set(commands
    COMMAND "${CMAKE_COMMAND}" -E env MPH_INCREMENTAL=1
            ${MPH_CARGO} --quiet --locked --release --manifest-path "${CMAKE_CURRENT_SOURCE_DIR}/Cargo.toml"
            --target-dir "${MPH_BUILD_DIR}" -- --emit "obj=${emitted}"
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${emitted}" "${object}")
endif()
add_custom_target(morphishash_cargo ${commands} BYPRODUCTS "${object}" VERBATIM)

add_library(morphishash STATIC "${object}")
add_library(morphishash::morphishash ALIAS morphishash)
add_dependencies(morphishash morphishash_cargo)
set_source_files_properties("${object}" PROPERTIES EXTERNAL_OBJECT TRUE)
set_target_properties(morphishash PROPERTIES LINKER_LANGUAGE C)
target_include_directories(morphishash INTERFACE include)
if(obstacle AND NOT CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  set_target_properties(morphishash PROPERTIES EXCLUDE_FROM_ALL TRUE)
endif()
