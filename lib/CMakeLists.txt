# SPDX-License-Identifier: GPL-3.0-or-later
emscan_layer(base LINKS PkgConfig::geographiclib)
emscan_layer(spectrum USES base
             LINKS PkgConfig::fftw ${FFTW_THREADS_LIBRARY} PkgConfig::hwy Boost::headers
                   Volk::volk)
# Highway includes the kernel file once per instruction set, by this path.
target_include_directories(emscan-spectrum PRIVATE spectrum)
emscan_layer(orbit USES base LINKS PkgConfig::geographiclib Boost::headers)
emscan_layer(propagation USES base LINKS Boost::headers Threads::Threads)
emscan_layer(survey USES spectrum orbit propagation LINKS Eigen3::Eigen)
emscan_layer(doppler USES spectrum orbit
             LINKS Eigen3::Eigen PkgConfig::geographiclib Boost::headers Volk::volk)
emscan_layer(sarsat USES doppler LINKS Eigen3::Eigen PkgConfig::geographiclib Boost::headers)
emscan_layer(sharing USES propagation LINKS Boost::headers Threads::Threads)
emscan_layer(sim USES sarsat propagation)
# Per-sample loops in these are left to the compiler to vectorise.
file(GLOB vectorised sim/*.cc sarsat/downlink*.cc sarsat/burst*.cc
     doppler/curve_finder.cc doppler/drift_search.cc doppler/power_window.cc)
set_property(SOURCE ${vectorised} PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
emscan_layer(formats USES survey doppler sharing sim
             LINKS nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus
                   PkgConfig::pugixml PkgConfig::geonames PkgConfig::xlsxwriter Volk::volk
                   Threads::Threads)
emscan_embed(emscan-formats study_presets.h ${CMAKE_CURRENT_SOURCE_DIR}/formats study_presets.toml)
emscan_layer(store USES survey sarsat LINKS SQLite::SQLite3)
emscan_layer(hardware USES survey sim
             LINKS Boost::headers PkgConfig::gps Threads::Threads ${CMAKE_DL_LIBS})
emscan_layer(blocks USES formats store hardware)
target_link_libraries(emscan-blocks PUBLIC gnuradio::gnuradio-runtime)

add_library(gnuradio-emscan INTERFACE)
target_link_libraries(gnuradio-emscan INTERFACE emscan-blocks)
install(TARGETS gnuradio-emscan EXPORT emscan)

# Each kind of radio is a library that the hardware layer loads when it is asked for.
function(emscan_radio name component)
    if(NOT TARGET gnuradio::gnuradio-${component})
        message(STATUS "GNU Radio has no gr-${component}: building without ${name} radios")
        return()
    endif()
    add_library(gnuradio-emscan-${name} MODULE hardware/radios/${name}.cc)
    target_link_libraries(gnuradio-emscan-${name}
                          PRIVATE emscan-hardware gnuradio::gnuradio-${component})
    add_dependencies(product gnuradio-emscan-${name})
    emscan_rpath(gnuradio-emscan-${name} ${CMAKE_INSTALL_LIBDIR})
    install(TARGETS gnuradio-emscan-${name} DESTINATION ${CMAKE_INSTALL_LIBDIR})
endfunction()
emscan_radio(uhd uhd)
emscan_radio(soapy soapy)
emscan_radio(zmq zeromq)
