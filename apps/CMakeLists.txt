# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(emscan ${sources})
target_link_libraries(emscan PRIVATE gnuradio-emscan CLI11::CLI11 nlohmann_json::nlohmann_json)

# The demo carries its station file with it.
set(demo_file ${PROJECT_SOURCE_DIR}/examples/simulated.toml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${demo_file})
file(READ ${demo_file} demo_text)
file(CONFIGURE OUTPUT demo_station.h @ONLY CONTENT
     "inline constexpr const char* demo_station = R\"toml(@demo_text@)toml\";\n")
target_include_directories(emscan PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

cmake_path(ABSOLUTE_PATH GR_PYTHON_DIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX}
           OUTPUT_VARIABLE python_folder)
file(RELATIVE_PATH python_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${python_folder})
set_property(SOURCE report.cc PROPERTY COMPILE_DEFINITIONS
             EMSCAN_PYTHON="${EMSCAN_PYTHON}" EMSCAN_PYTHON_FROM_BIN="${python_from_bin}")
set_property(SOURCE main.cc PROPERTY COMPILE_DEFINITIONS EMSCAN_VERSION="${PROJECT_VERSION}")

emscan_rpath(emscan ${CMAKE_INSTALL_BINDIR})
install(TARGETS emscan)
