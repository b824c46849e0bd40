# SPDX-License-Identifier: GPL-3.0-or-later

# emscan_layer(NAME [USES layer...] [LINKS library...]) builds lib/NAME as one library.
# A header or a symbol from a layer that it does not use fails the build.
function(emscan_layer name)
    cmake_parse_arguments(ARG "" "" "USES;LINKS" ${ARGN})
    set(target emscan-${name})
    file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lib/${name}/*.cc)
    add_library(${target} SHARED ${sources})

    set(visible ${name})
    foreach(layer IN LISTS ARG_USES)
        target_link_libraries(${target} PUBLIC emscan-${layer})
        get_target_property(inherited emscan-${layer} EMSCAN_VISIBLE_LAYERS)
        list(APPEND visible ${inherited})
    endforeach()
    list(REMOVE_DUPLICATES visible)

    # Each layer sees the public headers through a folder that holds only its own.
    set(view ${PROJECT_BINARY_DIR}/layers/${name})
    file(MAKE_DIRECTORY ${view}/gnuradio/emscan)
    set(headers ${PROJECT_SOURCE_DIR}/include/gnuradio/emscan)
    if(name STREQUAL "blocks")
        set(view ${PROJECT_SOURCE_DIR}/include)
    else()
        file(CREATE_LINK ${headers}/${name} ${view}/gnuradio/emscan/${name} SYMBOLIC)
    endif()
    target_include_directories(${target} BEFORE PUBLIC
        $<BUILD_INTERFACE:${view}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

    target_compile_features(${target} PUBLIC cxx_std_17)
    target_compile_options(${target} PRIVATE
        $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
    target_link_libraries(${target} PRIVATE fmt::fmt ${ARG_LINKS})
    if(NOT EMSCAN_SANITIZE) # Clang leaves their run-time symbols to the program
        target_link_options(${target} PRIVATE LINKER:--no-undefined)
    endif()
    set_target_properties(${target} PROPERTIES
        OUTPUT_NAME gnuradio-emscan-${name}
        VERSION ${PROJECT_VERSION}
        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
        EMSCAN_VISIBLE_LAYERS "${visible}")
    emscan_rpath(${target} ${CMAKE_INSTALL_LIBDIR})
    install(TARGETS ${target} EXPORT emscan)
endfunction()

# emscan_embed(TARGET HEADER FOLDER FILE...) gives TARGET a header with each file's text, in a
# variable named after it.
function(emscan_embed target header folder)
    set(content "")
    foreach(name IN LISTS ARGN)
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${name})
        file(READ ${folder}/${name} text)
        string(MAKE_C_IDENTIFIER ${name} variable)
        string(APPEND content "inline constexpr const char* ${variable} = R\"file(${text})file\";\n")
    endforeach()
    file(CONFIGURE OUTPUT ${header} @ONLY CONTENT "@content@")
    target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endfunction()
