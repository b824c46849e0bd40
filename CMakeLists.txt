# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.22)
project(gr-emscan VERSION 0.1.0 LANGUAGES C CXX)

option(EMSCAN_TESTS "Build the tests where GoogleTest and RapidCheck are found" ON)
option(EMSCAN_BENCHMARKS "Build the benchmarks" OFF)
option(EMSCAN_WERROR "Treat compiler warnings as errors" OFF)

set(EMSCAN_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")
set(EMSCAN_DATA ${PROJECT_SOURCE_DIR}/../shared/data
    CACHE PATH "Real files for the tests labelled reference, and for the benchmarks")

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
# The hot loops are vectorised by hand, so -O3 would only lengthen the build.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers
                    $<$<BOOL:${EMSCAN_WERROR}>:-Werror>)

if(EMSCAN_SANITIZE)
    add_compile_options(-fsanitize=${EMSCAN_SANITIZE} -fno-sanitize-recover=all -g1
                        -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=${EMSCAN_SANITIZE})
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Dependencies)
include(Layers)

add_custom_target(product) # all that is installed: no tests and no benchmarks
add_subdirectory(lib)
add_subdirectory(apps)
add_subdirectory(python/emscan)
add_subdirectory(grc)
add_subdirectory(packaging)
add_dependencies(product emscan emscan_python)
if(EMSCAN_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(EMSCAN_BENCHMARKS)
    add_subdirectory(bench)
endif()

install(DIRECTORY include/gnuradio TYPE INCLUDE)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/gr-emscan)
install(EXPORT emscan
        NAMESPACE gnuradio::
        FILE gnuradio-emscanTargets.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-emscan)
install(FILES cmake/gnuradio-emscanConfig.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-emscan)
