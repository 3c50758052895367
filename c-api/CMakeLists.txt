# add_subdirectory() this, and link morphishash::morphishash. See docs/c.md.
cmake_minimum_required(VERSION 3.16)
project(morphishash C)

if(NOT MPH_TARGET)
  if(CMAKE_CROSSCOMPILING)
    message(FATAL_ERROR "Set MPH_TARGET to the Rust target of your chip, such as thumbv6m-none-eabi")
  endif()
  execute_process(COMMAND rustc --print host-tuple OUTPUT_VARIABLE MPH_TARGET OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(NOT MPH_TARGET)
    message(FATAL_ERROR "morphishash needs Rust 1.88 or later on PATH")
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
add_custom_target(morphishash_cargo
  COMMAND "${CMAKE_COMMAND}" -E env MPH_INCREMENTAL=1
          ${MPH_CARGO} --quiet --locked --release --manifest-path "${CMAKE_CURRENT_SOURCE_DIR}/Cargo.toml"
          --target-dir "${MPH_BUILD_DIR}" -- --emit "obj=${emitted}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${emitted}" "${object}"
  BYPRODUCTS "${object}"
  VERBATIM)

add_library(morphishash STATIC "${object}")
add_library(morphishash::morphishash ALIAS morphishash)
add_dependencies(morphishash morphishash_cargo)
set_source_files_properties("${object}" PROPERTIES EXTERNAL_OBJECT TRUE)
set_target_properties(morphishash PROPERTIES LINKER_LANGUAGE C)
target_include_directories(morphishash INTERFACE include)

# morphishash_add_table(TARGET NAME INPUT [FLAG...]): compiles the table that `morphis build INPUT FLAG...` makes into
# TARGET, whose sources can then include NAME.h.
function(morphishash_add_table target name input)
  find_program(MORPHIS morphis)
  if(NOT MORPHIS)
    message(FATAL_ERROR "The morphis command is not on PATH: install it, or set MORPHIS to its path")
  endif()
  get_filename_component(input "${input}" ABSOLUTE)
  set(directory "${CMAKE_CURRENT_BINARY_DIR}/${target}_tables")
  add_custom_command(
    OUTPUT "${directory}/${name}.c" "${directory}/${name}.h"
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${directory}"
    COMMAND "${MORPHIS}" build "${input}" --emit-c "${directory}/${name}" ${ARGN}
    DEPENDS "${input}" "${MORPHIS}"
    VERBATIM)
  target_sources(${target} PRIVATE "${directory}/${name}.c" "${directory}/${name}.h")
  target_include_directories(${target} PRIVATE "${directory}")
endfunction()
