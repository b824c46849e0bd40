# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB descriptions CONFIGURE_DEPENDS *.block.yml)
install(FILES ${descriptions} DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)
