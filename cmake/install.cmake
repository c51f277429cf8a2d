# The rules for `cmake --install` and `cpack`. The component "program" is all that the Python wheel bundles.
include(CMakePackageConfigHelpers)

install(TARGETS paretoplan COMPONENT program)
install(TARGETS paretoplan-hdf5 paretoplan-cairo paretoplan-bullet paretoplan-qhull paretoplan-assimp
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/${installed_modules} COMPONENT program)
install(FILES share/scene.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/paretoplan COMPONENT program)

if(TARGET paretoplan-mpi)
  install(TARGETS paretoplan-mpi COMPONENT mpi)
endif()

install(TARGETS paretoplan_shared EXPORT paretoplan INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES api/paretoplan.h TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/paretoplan)
install(EXPORT paretoplan NAMESPACE paretoplan:: FILE paretoplan-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(paretoplan-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/paretoplan-config-version.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH headers_from_libraries ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/paretoplan.pc.in paretoplan.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/paretoplan.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT paretoplan.1 COMMAND paretoplan --manual > paretoplan.1 DEPENDS paretoplan)
  add_custom_target(paretoplan_manual ALL DEPENDS paretoplan.1)
  install(FILES ${PROJECT_BINARY_DIR}/paretoplan.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
install(FILES share/paretoplan.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME paretoplan)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples notebooks TYPE DOC PATTERN "*.h5" EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The paretoplan authors" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION "From a scene of robots on paths or roadmaps, paretoplan computes the exact front
of losses and a collision-free plan for each point on it. This package has the
program, the C library and its header.")
# Without paretoplan-mpi, which must be built against the cluster's own MPI.
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} paretoplan program / ${PROJECT_BINARY_DIR} paretoplan Unspecified /)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "coinor-cbc, fonts-dejavu-core")
include(CPack)
