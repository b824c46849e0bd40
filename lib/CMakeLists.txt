# SPDX-License-Identifier: GPL-3.0-or-later
emscan_layer(base)
emscan_layer(spectrum USES base
             LINKS PkgConfig::fftw ${FFTW_THREADS_LIBRARY} PkgConfig::hwy Boost::headers)
# Highway includes the kernel file once per instruction set, by this path.
target_include_directories(emscan-spectrum PRIVATE spectrum)
emscan_layer(propagation USES base)
emscan_layer(survey USES spectrum propagation LINKS Eigen3::Eigen Boost::headers)
emscan_layer(sim USES spectrum propagation LINKS Boost::headers)
emscan_layer(formats USES survey sim
             LINKS nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus Volk::volk)
emscan_layer(store USES survey LINKS SQLite::SQLite3)
