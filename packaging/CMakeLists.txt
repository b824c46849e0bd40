# SPDX-License-Identifier: GPL-3.0-or-later
if(NOT CMAKE_CROSSCOMPILING AND NOT EMSCAN_SANITIZE) # the page is made by running the program
    add_custom_command(OUTPUT emscan.1 DEPENDS emscan man_page.py
                       COMMAND ${EMSCAN_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/man_page.py
                               $<TARGET_FILE:emscan> emscan.1)
    add_custom_target(man_page ALL DEPENDS emscan.1)
    add_dependencies(product man_page)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/emscan.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

install(FILES emscan.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME emscan)
configure_file(emscan-track@.service.in emscan-track@.service @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/emscan-track@.service DESTINATION lib/systemd/system)
install(FILES emscan.conf DESTINATION lib/sysusers.d)
install(FILES ../README.md ../LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ../docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
# So that the manual's links to the examples hold.
file(RELATIVE_PATH examples ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_DATADIR}/gr-emscan/examples)
file(CREATE_LINK ${examples} ${CMAKE_CURRENT_BINARY_DIR}/examples SYMBOLIC)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/examples DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "gr-emscan developers" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "spectrum monitoring with an SDR and a rotator")
set(CPACK_PACKAGE_DESCRIPTION "GNU Radio blocks and the emscan command, to survey a band by direction,
track satellites, locate 406 MHz interferers and run sharing studies.")
set(CPACK_PACKAGING_INSTALL_PREFIX ${CMAKE_INSTALL_PREFIX})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION hamradio)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "gnuradio, libjs-leaflet, python3, python3-jinja2, python3-matplotlib, python3-numpy, python3-pyqtgraph")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS gnuradio-dev)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gpsd, libhamlib-utils")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/postinst
                                       ${CMAKE_CURRENT_SOURCE_DIR}/prerm
                                       ${CMAKE_CURRENT_SOURCE_DIR}/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
