# Firmware for a Cortex-M0 that needs no Rust, only the installed wheel:
# cmake -B build --toolchain ../firmware/cortex-m0.cmake && cmake --build build
cmake_minimum_required(VERSION 3.21)
project(standalone C)

# The package belongs to the build machine, so it is not below the toolchain's root.
find_package(morphishash REQUIRED NO_CMAKE_FIND_ROOT_PATH)

add_executable(firmware.elf main.c ../firmware/startup.c)
target_link_options(firmware.elf PRIVATE -T "${CMAKE_CURRENT_SOURCE_DIR}/../firmware/microbit.ld" -nostartfiles
  --specs=nano.specs --specs=rdimon.specs -Wl,--gc-sections)

morphishash_add_table(firmware.elf notes notes.csv --value-type u16 --standalone --quiet)
