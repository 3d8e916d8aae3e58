# What `cmake --install` and `cpack -G DEB` deliver: the programs, their man pages, the decoder libraries, and
# the GStreamer plug-in if it was built.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS tiny_decoder EXPORT tinydec-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS tiny_c EXPORT tinydec-c-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
if(TARGET tiny_gstreamer)
  install(TARGETS tiny_gstreamer DESTINATION ${CMAKE_INSTALL_LIBDIR}/gstreamer-1.0)
endif()
install(DIRECTORY libdec/include/tinydec TYPE INCLUDE)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/tinydec)
install(EXPORT tinydec-targets NAMESPACE tinydec:: DESTINATION ${package_dir})
install(EXPORT tinydec-c-targets NAMESPACE tinydec:: DESTINATION ${package_dir})
write_basic_package_version_file(tinydec-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/tinydec-config.cmake ${PROJECT_BINARY_DIR}/tinydec-config-version.cmake DESTINATION ${package_dir})

# Paths relative to the .pc file stay right under `cmake --install --prefix`.
file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
foreach(library tinydec tinydec-c)
  configure_file(cmake/${library}.pc.in ${library}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${library}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

foreach(program tinydec tinyenc tinyasm)
  if(NOT TARGET ${program})
    continue()
  endif()
  install(TARGETS ${program})
  # A man page is made by running the program, which a cross build cannot do.
  if(NOT CMAKE_CROSSCOMPILING)
    set(page ${PROJECT_BINARY_DIR}/man/${program}.1)
    add_custom_command(OUTPUT ${page} DEPENDS ${program} cmake/man_page.cmake VERBATIM
      COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:${program}> -DVERSION=${PROJECT_VERSION} -DPAGE=${page}
              -P ${PROJECT_SOURCE_DIR}/cmake/man_page.cmake)
    add_custom_target(${program}_man_page ALL DEPENDS ${page})
    install(FILES ${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  endif()
endforeach()
install(DIRECTORY docs/ TYPE DOC)

# tinytest, with the golden streams and the specification that it reads.
if(TARGET tinyasm AND EXISTS ${PROJECT_SOURCE_DIR}/streams)
  set(data_dir ${CMAKE_INSTALL_DATADIR}/tiny)
  file(RELATIVE_PATH python_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/tiny/python)
  configure_file(cmake/tinytest.in launcher/tinytest @ONLY)
  install(PROGRAMS ${PROJECT_BINARY_DIR}/launcher/tinytest TYPE BIN)
  install(DIRECTORY scripts/python/tinytest DESTINATION ${data_dir}/python PATTERN __pycache__ EXCLUDE)
  install(DIRECTORY streams DESTINATION ${data_dir})
  install(DIRECTORY docs/format DESTINATION ${data_dir}/docs)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_NAME tiny-codec)
  set(CPACK_PACKAGE_CONTACT "The Tiny maintainers")
  set(CPACK_PACKAGE_DESCRIPTION "The decoder tinydec, the encoder tinyenc, the assembler tinyasm,\nthe test kit tinytest and the decoder library.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION video)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${PROJECT_BINARY_DIR})
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  # GStreamer looks only in the architecture's own folder, which GNUInstallDirs names only under the prefix /usr.
  if(TARGET tiny_gstreamer AND CMAKE_LIBRARY_ARCHITECTURE AND CMAKE_INSTALL_LIBDIR STREQUAL lib)
    set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_BINARY_DIR}/link_plugin.cmake)
    file(CONFIGURE OUTPUT link_plugin.cmake @ONLY CONTENT [[
      set(folder ${CPACK_TEMPORARY_DIRECTORY}/usr/lib/@CMAKE_LIBRARY_ARCHITECTURE@/gstreamer-1.0)
      file(MAKE_DIRECTORY ${folder})
      file(CREATE_LINK ../../gstreamer-1.0/libgsttiny.so ${folder}/libgsttiny.so SYMBOLIC)]])
  endif()
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "python3 (>= 3.9)")
  # The programs run without these. Linking the static library needs two, and `tinytest grade` the third.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libhwy-dev, zlib1g-dev, bubblewrap")
  include(CPack)
endif()
