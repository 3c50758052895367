# The CMake package: find_package(morphishash) reads this file from an installed wheel, and c-api/CMakeLists.txt includes
# it from a checkout. See docs/c-build.md.

# morphishash_add_table(TARGET NAME INPUT [FLAG...]): compiles the table that `morphis build INPUT FLAG...` makes into
# TARGET, whose sources can then include NAME.h.
function(morphishash_add_table target name input)
  get_property(prefix GLOBAL PROPERTY MORPHISHASH_PREFIX)
  find_program(MORPHIS morphis HINTS "${prefix}/bin" "${prefix}/Scripts")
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

# The command that was installed with this file is preferred to any other on PATH.
set_property(GLOBAL PROPERTY MORPHISHASH_PREFIX "${CMAKE_CURRENT_LIST_DIR}/../..")
