# cmake --install, and cpack's .deb. The program carries its RTL and report pages inside it, so the
# copies under share/ are only for reading.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pagewave)
set_target_properties(pagewave PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS pagewave)
install(TARGETS pagewave_arch pagewave_trackers pagewave_hw pagewave_sw pagewave_tb pagewave_main
        EXPORT pagewaveTargets)
install(EXPORT pagewaveTargets NAMESPACE pagewave:: DESTINATION ${package_folder})
write_basic_package_version_file(pagewaveConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/pagewaveConfig.cmake cmake/Dependencies.cmake cmake/FindSystemC.cmake
              ${PROJECT_BINARY_DIR}/pagewaveConfigVersion.cmake
        DESTINATION ${package_folder})
# An installed header is a promise, so a new one stays private until it is put on this list.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS cmake/public_headers.txt)
file(STRINGS cmake/public_headers.txt public_headers)
foreach(header IN LISTS public_headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/pagewave/${folder})
endforeach()
install(DIRECTORY docs examples rtl waves DESTINATION ${CMAKE_INSTALL_DATADIR}/pagewave
        USE_SOURCE_PERMISSIONS)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/pagewave)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The pagewave authors")
  set(CPACK_PACKAGE_DESCRIPTION "A SystemC model of a TLB, a page-table walker and LRU hardware.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION education)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
      "verilator, g++, yosys, opensta, gtkwave, valgrind")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "ghdl, qflow-tech-osu018, cmake, pkg-config, libsystemc-dev, libfmt-dev, \
nlohmann-json3-dev, libtomlplusplus-dev, libarchive-dev, libxxhash-dev, \
zlib1g-dev, liblzma-dev, libbz2-dev, libzstd-dev, liblz4-dev, libfdt-dev")
  include(CPack)
endif()
