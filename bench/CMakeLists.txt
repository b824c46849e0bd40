# SPDX-License-Identifier: GPL-3.0-or-later
find_package(benchmark REQUIRED)

add_executable(kernel_speed kernel_speed.cc)
target_link_libraries(kernel_speed emscan-spectrum PkgConfig::fftw benchmark::benchmark)

add_executable(bearing_accuracy bearing_accuracy.cc)
target_link_libraries(bearing_accuracy emscan-survey fmt::fmt)

foreach(name beacon_places sensitivity site_accuracy)
    add_executable(${name} ${name}.cc)
    target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests/support)
    target_link_libraries(${name} emscan-sim fmt::fmt Threads::Threads)
endforeach()

find_package(Gnuradio 3.10 REQUIRED COMPONENTS blocks fft)
add_executable(stock_chain stock_chain.cc)
target_link_libraries(stock_chain gnuradio::gnuradio-blocks gnuradio::gnuradio-fft)

add_custom_target(bench USES_TERMINAL
                  COMMAND ${EMSCAN_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/speed.py ${PROJECT_BINARY_DIR}
                  COMMAND ${EMSCAN_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/passes.py $<TARGET_FILE:emscan>
                          ${EMSCAN_DATA}/elements/celestrak_active_2026.csv
                  COMMAND bearing_accuracy
                  COMMAND ${EMSCAN_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/downlink.py $<TARGET_FILE:emscan>
                  COMMAND ${EMSCAN_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/sites.py $<TARGET_FILE:emscan>
                  COMMAND ${EMSCAN_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/norms.py $<TARGET_FILE:emscan>
                  COMMAND ${EMSCAN_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/sharing.py ${PROJECT_BINARY_DIR}
                  COMMAND beacon_places
                  COMMAND site_accuracy
                  COMMAND sensitivity)
add_dependencies(bench product kernel_speed stock_chain)
