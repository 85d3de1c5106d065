# What `cmake --install` and CPack lay out: the library with its CMake and pkg-config files, and the command.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS smith_shared EXPORT smith INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
get_property(earlier_libraries GLOBAL PROPERTY SMITH_EARLIER_LIBRARIES)
install(TARGETS ${earlier_libraries} LIBRARY NAMELINK_SKIP)
install(DIRECTORY include/smith TYPE INCLUDE)
install(FILES LICENSE TYPE DOC RENAME copyright)

# But for the optional gmp.hpp and mpi.hpp, the public headers include no other library's.
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/smith)
install(EXPORT smith NAMESPACE smith:: FILE smithTargets.cmake DESTINATION ${package_folder})
install(FILES cmake/smithConfig.cmake DESTINATION ${package_folder})
if(SMITH_BUILD_MPI)
  install(TARGETS smith_mpi EXPORT smith_mpi INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT smith_mpi NAMESPACE smith:: FILE smithMpiTargets.cmake DESTINATION ${package_folder})
  install(DIRECTORY mpi/include/smith TYPE INCLUDE)
endif()
# Source that worked with one release works with every later one.
write_basic_package_version_file(smithConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/smithConfigVersion.cmake DESTINATION ${package_folder})

# The path is relative, so that the tree may be installed under another prefix than was configured.
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/smith.pc.in smith.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/smith.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(SMITH_BUILD_CLI)
  install(TARGETS smith)
  if(SMITH_BUILD_MPI)
    install(TARGETS smith-mpi)
  endif()
endif()

if(TARGET smith_manuals)
  install(FILES ${PROJECT_BINARY_DIR}/cli/smith.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${PROJECT_BINARY_DIR}/cli/smith.bash
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME smith)
  # Debian's zsh looks in another folder under /usr than under /usr/local.
  install(CODE "
    set(zsh_folder site-functions)
    if(CMAKE_INSTALL_PREFIX STREQUAL /usr AND EXISTS /etc/debian_version)
      set(zsh_folder vendor-completions)
    endif()
    cmake_path(APPEND CMAKE_INSTALL_PREFIX \"${CMAKE_INSTALL_DATADIR}\" zsh \${zsh_folder} OUTPUT_VARIABLE zsh_folder)
    file(INSTALL \"${PROJECT_BINARY_DIR}/cli/_smith\" DESTINATION \"\${zsh_folder}\")")
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The smith project" CACHE STRING "The package's maintainer")
  set(CPACK_PACKAGE_DESCRIPTION "The smith command, and the library with its C and C++ headers.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  include(CPack)
endif()
