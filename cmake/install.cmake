# What `cmake --install` and the packages hold. Every path in them is relative, so a prefix can move.
include(CMakePackageConfigHelpers)

install(TARGETS ftbdd EXPORT ftbdd)
install(DIRECTORY include/ftbdd TYPE INCLUDE)

if(WIN32)
  set(library_folder ${CMAKE_INSTALL_BINDIR})
else()
  set(library_folder ${CMAKE_INSTALL_LIBDIR})
endif()
get_target_property(plugins ftbdd_plugins MANUALLY_ADDED_DEPENDENCIES)
install(TARGETS ${plugins} DESTINATION ${library_folder}/ftbdd-plugins)

if(TARGET ftbdd_cli)
  set(programs ftbdd_cli)
  if(TARGET ftbdd_mpi)
    list(APPEND programs ftbdd_mpi)
  endif()
  file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  # One path for both trees: CMake would pad the build's with an empty entry, which makes the loader
  # search the working directory.
  set(origin $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>)
  set_target_properties(${programs} PROPERTIES BUILD_WITH_INSTALL_RPATH ON
                        INSTALL_RPATH "${origin}/${bin_to_lib};${origin}/../lib")
  install(TARGETS ftbdd_cli)
  if(TARGET ftbdd_mpi)
    install(TARGETS ftbdd_mpi OPTIONAL)
  endif()
endif()

set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ftbdd)
install(EXPORT ftbdd NAMESPACE ftbdd:: FILE ftbddConfig.cmake DESTINATION ${cmake_folder})
write_basic_package_version_file(ftbddConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/ftbddConfigVersion.cmake DESTINATION ${cmake_folder})

file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/ftbdd.pc.in ftbdd.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/ftbdd.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(data_folder ${CMAKE_INSTALL_DATADIR}/ftbdd)
install(DIRECTORY bindings/c bindings/csharp bindings/fortran bindings/python
        DESTINATION ${data_folder}/bindings
        REGEX "/(CMakeLists\\.txt|\\.[^/]*|__pycache__|[^/]*\\.egg-info|bin|obj|build)$" EXCLUDE)
install(DIRECTORY plugins/example/ DESTINATION ${data_folder}/example-plugin)
install(DIRECTORY tests/models DESTINATION ${data_folder})
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)

# The binaries hold code of these libraries, whose licences ask for their notices to go along.
foreach(package libpugixml-dev nlohmann-json3-dev libcli11-dev libutf8proc-dev)
  install(FILES /usr/share/doc/${package}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}/notices
          RENAME ${package} OPTIONAL)
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  if(WIN32)
    set(CPACK_GENERATOR ZIP)
  else()
    set(CPACK_GENERATOR TGZ DEB)
  endif()
  string(TOLOWER ftbdd-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}
         CPACK_PACKAGE_FILE_NAME)
  set(CPACK_PACKAGE_CONTACT "The ftbdd project" CACHE STRING "The maintainer that the .deb names")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
      "The library with its C headers and plugins, the command line, and the\nsources of the Fortran, C# and Python bindings.")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  include(CPack)
endif()
