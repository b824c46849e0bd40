# SPDX-License-Identifier: GPL-3.0-or-later
include(GNUInstallDirs)

# The first python3 on PATH is often a private one that cannot see GNU Radio.
function(emscan_imports_gnuradio result candidate)
    execute_process(COMMAND ${candidate} -c "import gnuradio.gr"
                    RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET TIMEOUT 60)
    if(NOT status EQUAL 0)
        set(${result} FALSE PARENT_SCOPE)
    endif()
endfunction()

if(NOT EMSCAN_PYTHON)
    string(REPLACE ":" ";" folders "$ENV{PATH}:/usr/bin:/usr/local/bin")
    foreach(folder IN LISTS folders)
        set(usable TRUE)
        emscan_imports_gnuradio(usable ${folder}/python3)
        if(usable)
            set(EMSCAN_PYTHON ${folder}/python3 CACHE FILEPATH "Python that has GNU Radio")
            break()
        endif()
    endforeach()
endif()
if(NOT EMSCAN_PYTHON)
    message(FATAL_ERROR "No python3 here can import gnuradio.gr. Install GNU Radio 3.10, "
                        "or name the interpreter with -DEMSCAN_PYTHON=PATH.")
endif()
set(PYTHON_EXECUTABLE ${EMSCAN_PYTHON})

# This comes first, or GNU Radio's CMake picks a folder that Debian's Python does not search.
if(NOT GR_PYTHON_DIR)
    # Debian's interpreters search dist-packages, and under /usr without the minor version.
    execute_process(
        COMMAND ${EMSCAN_PYTHON} -c [[
import os, site, sys
lib = os.path.join(sys.argv[1], "lib", "")
known = [p for p in site.getsitepackages() if p.startswith(lib)]
own = lib + "python%d.%d/site-packages" % sys.version_info[:2]
print(os.path.relpath(known[0] if known else own, sys.argv[1]), end="")
]] ${CMAKE_INSTALL_PREFIX}
        OUTPUT_VARIABLE GR_PYTHON_DIR)
endif()

find_package(Gnuradio 3.10 REQUIRED OPTIONAL_COMPONENTS soapy uhd zeromq)
find_package(pybind11 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(fftw REQUIRED IMPORTED_TARGET fftw3f)
find_library(FFTW_THREADS_LIBRARY fftw3f_threads REQUIRED)
pkg_check_modules(hwy REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(gps REQUIRED IMPORTED_TARGET libgps)
pkg_check_modules(geographiclib REQUIRED IMPORTED_TARGET geographiclib)
pkg_check_modules(pugixml REQUIRED IMPORTED_TARGET pugixml)
pkg_check_modules(geonames REQUIRED IMPORTED_TARGET geonames)
pkg_check_modules(xlsxwriter REQUIRED IMPORTED_TARGET xlsxwriter)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus REQUIRED)

# Installed programs find their libraries under any prefix, without ldconfig.
function(emscan_rpath target folder)
    cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
    file(RELATIVE_PATH to_libraries ${folder} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(${target} PROPERTIES INSTALL_RPATH "$ORIGIN/${to_libraries}")
endfunction()
