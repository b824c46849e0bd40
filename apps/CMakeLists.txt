# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(emscan ${sources})
target_link_libraries(emscan PRIVATE gnuradio-emscan CLI11::CLI11 nlohmann_json::nlohmann_json)

# The demos carry their files with them.
set(examples ${PROJECT_SOURCE_DIR}/examples)
file(GLOB studies RELATIVE ${examples} CONFIGURE_DEPENDS ${examples}/sharing/*)
emscan_embed(emscan demo_files.h ${examples} simulated.toml sky.toml glonass-nominal.csv city.toml
             lut.toml sarsat-nominal.csv ${studies})

cmake_path(ABSOLUTE_PATH GR_PYTHON_DIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX}
           OUTPUT_VARIABLE python_folder)
file(RELATIVE_PATH python_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${python_folder})
set_property(SOURCE drawing.cc PROPERTY COMPILE_DEFINITIONS
             EMSCAN_PYTHON="${EMSCAN_PYTHON}" EMSCAN_PYTHON_FROM_BIN="${python_from_bin}")
set_property(SOURCE main.cc PROPERTY COMPILE_DEFINITIONS EMSCAN_VERSION="${PROJECT_VERSION}")

emscan_rpath(emscan ${CMAKE_INSTALL_BINDIR})
install(TARGETS emscan)
