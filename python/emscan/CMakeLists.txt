# SPDX-License-Identifier: GPL-3.0-or-later
set(built ${PROJECT_BINARY_DIR}/python_modules/gnuradio/emscan)
set(installed ${GR_PYTHON_DIR}/gnuradio/emscan)

file(GLOB sources CONFIGURE_DEPENDS bindings/*.cc)
pybind11_add_module(emscan_python NO_EXTRAS ${sources})
target_link_libraries(emscan_python PRIVATE gnuradio-emscan)
target_compile_options(emscan_python PRIVATE -O1) # glue gains nothing from more
set_target_properties(emscan_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${built})
emscan_rpath(emscan_python ${installed})

# With build/python_modules on PYTHONPATH, the module works without being installed.
file(MAKE_DIRECTORY ${built})
foreach(part __init__.py report views)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${part} ${built}/${part} SYMBOLIC)
endforeach()

# The examples lie with the other data, and a link lets the module find them under any prefix.
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/examples ${built}/examples SYMBOLIC)
cmake_path(ABSOLUTE_PATH installed BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE whole)
file(RELATIVE_PATH examples ${whole} ${CMAKE_INSTALL_FULL_DATADIR}/gr-emscan/examples)
file(CREATE_LINK ${examples} ${CMAKE_CURRENT_BINARY_DIR}/examples SYMBOLIC)

install(TARGETS emscan_python DESTINATION ${installed})
install(FILES __init__.py ${CMAKE_CURRENT_BINARY_DIR}/examples DESTINATION ${installed})
install(DIRECTORY report views DESTINATION ${installed} PATTERN __pycache__ EXCLUDE)
