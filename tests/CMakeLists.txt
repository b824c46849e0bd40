# SPDX-License-Identifier: GPL-3.0-or-later
# GR_ADD_TEST is not used, because it turns VOLK's SIMD kernels off.
find_package(GTest)
find_package(rapidcheck QUIET)
find_package(SoapySDR QUIET)
if(NOT GTest_FOUND OR NOT rapidcheck_FOUND)
    message(STATUS "GoogleTest or RapidCheck is missing: building without tests")
    return()
endif()

# Each layer's tests link that layer alone.
foreach(layer base spectrum orbit survey doppler sarsat sharing sim formats store hardware)
    file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cc)
    add_executable(test_${layer} ${sources})
    target_include_directories(test_${layer} PRIVATE support)
    target_compile_options(test_${layer} PRIVATE -O1)
    target_link_libraries(test_${layer} emscan-${layer} GTest::gtest_main rapidcheck)
    add_test(NAME ${layer} COMMAND test_${layer} --gtest_brief=1)
    set_tests_properties(${layer} PROPERTIES TIMEOUT 600 ENVIRONMENT "RC_PARAMS=seed=2454")
endforeach()

# The published verification set comes with python3-sgp4, and needs the TLE reader.
execute_process(COMMAND ${EMSCAN_PYTHON} -c "import sgp4; print(sgp4.__path__[0], end='')"
                OUTPUT_VARIABLE sgp4_folder ERROR_QUIET)
target_compile_definitions(test_orbit PRIVATE SGP4_VERIFICATION_FOLDER="${sgp4_folder}")
target_link_libraries(test_orbit emscan-formats)

if(EMSCAN_SANITIZE MATCHES fuzzer)
    add_executable(fuzz_parsers fuzz/parsers.cc)
    target_link_options(fuzz_parsers PRIVATE -fsanitize=fuzzer)
else()
    add_library(fuzz_parsers OBJECT fuzz/parsers.cc) # only so that it stays in step
endif()
target_link_libraries(fuzz_parsers emscan-formats)

if(SoapySDR_FOUND)
    add_library(soapy_scene MODULE soapy/scene_driver.cc)
    target_include_directories(soapy_scene PRIVATE ${PROJECT_SOURCE_DIR}/lib/hardware)
    target_link_libraries(soapy_scene emscan-formats emscan-hardware SoapySDR)
    set_target_properties(soapy_scene PROPERTIES LIBRARY_OUTPUT_DIRECTORY soapy)
endif()

set(environment EMSCAN_BUILD=${PROJECT_BINARY_DIR} EMSCAN_DATA=${EMSCAN_DATA})
if(EMSCAN_SANITIZE) # its dlopen() forgets where the caller's libraries lie
    list(APPEND environment LD_LIBRARY_PATH=${PROJECT_BINARY_DIR}/lib)
endif()
if(EMSCAN_SANITIZE MATCHES address)
    # Python is not built with it, and never frees all that it holds.
    list(APPEND environment "LD_PRELOAD=libasan.so.8 libstdc++.so.6" ASAN_OPTIONS=detect_leaks=0)
elseif(EMSCAN_SANITIZE MATCHES thread)
    list(APPEND environment LD_PRELOAD=libtsan.so.2
         "TSAN_OPTIONS=halt_on_error=1 suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/tsan.supp")
endif()
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
foreach(script IN LISTS scripts)
    string(REGEX REPLACE "/test_(.*)\\.py" ".\\1" name ${script})
    add_test(NAME ${name} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
             COMMAND ${EMSCAN_PYTHON} -B -m pytest -q -rs --tb=short -p no:cacheprovider ${script})
    set_tests_properties(${name} PROPERTIES TIMEOUT 900 SKIP_RETURN_CODE 77 ENVIRONMENT
                         "${environment}")
    if(name MATCHES "^reference")
        set_tests_properties(${name} PROPERTIES LABELS reference)
    endif()
endforeach()
