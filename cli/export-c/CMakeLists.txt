# Use it with add_subdirectory(this-folder) and target_link_libraries(your-program PRIVATE dwin_ui).
cmake_minimum_required(VERSION 3.20)
project(dwin_ui LANGUAGES C)

set(DWIN_UI_TARGET "" CACHE STRING "Rust's name for the chip, such as thumbv7m-none-eabi; empty for this computer")
if(CMAKE_CROSSCOMPILING AND NOT DWIN_UI_TARGET)
    message(FATAL_ERROR "Set DWIN_UI_TARGET to Rust's name for the chip, such as thumbv7m-none-eabi.")
endif()
find_program(DWIN_UI_CARGO cargo REQUIRED HINTS "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH)

set(folder "${CMAKE_CURRENT_BINARY_DIR}/target")
set(library "${folder}/${DWIN_UI_TARGET}/release/${CMAKE_STATIC_LIBRARY_PREFIX}dwin_ui_screen${CMAKE_STATIC_LIBRARY_SUFFIX}")
cmake_path(NORMAL_PATH library)
set(target_flag "")
if(DWIN_UI_TARGET)
    set(target_flag "--target=${DWIN_UI_TARGET}")
endif()

# Cargo knows what is out of date, so this always runs.
add_custom_target(dwin_ui_cargo
    COMMAND "${DWIN_UI_CARGO}" build --release --target-dir "${folder}" ${target_flag}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    BYPRODUCTS "${library}"
    VERBATIM)

add_library(dwin_ui INTERFACE)
add_dependencies(dwin_ui dwin_ui_cargo)
target_include_directories(dwin_ui INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(dwin_ui INTERFACE "${library}")

# Without this, a program also gets the code of the functions that it never calls.
if(APPLE)
    target_link_options(dwin_ui INTERFACE "LINKER:-dead_strip")
elseif(NOT MSVC)
    target_link_options(dwin_ui INTERFACE "LINKER:--gc-sections")
endif()
