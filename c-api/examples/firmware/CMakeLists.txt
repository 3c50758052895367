# The same firmware as the Makefile builds: cmake -B build --toolchain cortex-m0.cmake && cmake --build build
cmake_minimum_required(VERSION 3.21)
project(firmware C)

set(MPH_TARGET thumbv6m-none-eabi)
add_subdirectory(../.. morphishash)

add_executable(firmware.elf main.c startup.c)
target_link_libraries(firmware.elf PRIVATE morphishash::morphishash)
target_link_options(firmware.elf PRIVATE -T "${CMAKE_CURRENT_SOURCE_DIR}/microbit.ld" -nostartfiles
  --specs=nano.specs --specs=rdimon.specs -Wl,--gc-sections)

morphishash_add_table(firmware.elf commands commands.gperf)
morphishash_add_table(firmware.elf devices devices.csv --key vendor --key product --key-type u16
  --value driver --value milliamps --value-type u8 --value-type u16 --section .tables)
