# cmake --install, find_package(graze) and the Debian package. docs/install.md lists what goes where.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(share ${CMAKE_INSTALL_DATADIR}/graze)
set(headers ${CMAKE_INSTALL_INCLUDEDIR}/graze)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/graze)

install(TARGETS graze_program)
install(DIRECTORY configs jobs DESTINATION ${share} USE_SOURCE_PERMISSIONS)
install(DIRECTORY postprocess/graze postprocess/graze_report DESTINATION ${share}/postprocess
        PATTERN __pycache__ EXCLUDE)
install(PROGRAMS postprocess/graze-report DESTINATION ${share}/postprocess)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)

# graze-report finds its package beside its real path, so a link serves in the build and in bin/.
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/postprocess/graze-report ${PROJECT_BINARY_DIR}/graze-report
     SYMBOLIC)
file(RELATIVE_PATH report ${CMAKE_INSTALL_FULL_BINDIR}
     ${CMAKE_INSTALL_FULL_DATADIR}/graze/postprocess/graze-report)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/installed)
file(CREATE_LINK ${report} ${PROJECT_BINARY_DIR}/installed/graze-report SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/installed/graze-report TYPE BIN)

# These depend on the prefix and on the built program, which are known only when installing.
install(CODE "include([[${PROJECT_SOURCE_DIR}/cmake/WhenInstalling.cmake]])
              set(graze_program [[$<TARGET_FILE:graze_program>]])
              graze_install_output(schema [[${share}/study.schema.json]])
              graze_install_output(manual [[${CMAKE_INSTALL_MANDIR}/man1/graze.1]])
              graze_install_output(completion
                                   [[${CMAKE_INSTALL_DATADIR}/bash-completion/completions/graze]])
              graze_tell_python([[${share}/postprocess]])")

install(TARGETS graze_library EXPORT graze
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} ${headers})
install(FILES src/library/graze.hpp DESTINATION ${headers})
install(FILES src/expression/expression.hpp src/model/model.hpp DESTINATION ${headers}/model)
install(EXPORT graze NAMESPACE graze:: FILE grazeConfig.cmake DESTINATION ${package})
write_basic_package_version_file(grazeConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/grazeConfigVersion.cmake DESTINATION ${package})

# The package depends on the shared libraries that it links, a launcher, and the Python libraries.
file(STRINGS cmake/debian-packages.txt depends REGEX "^[^# ]+ +report ")
list(TRANSFORM depends REPLACE " .*" "")
list(JOIN depends ", " depends)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "graze project")
set(CPACK_STRIP_FILES ON)
set(CPACK_SET_DESTDIR ON)  # So that WhenInstalling.cmake sees the real prefix.
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/cmake/debian/prerm)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, ${depends}")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
