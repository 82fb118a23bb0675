# What `cmake --install` and CPack deliver.
include(CMakePackageConfigHelpers)

install(TARGETS hyperweyl)
foreach(script convergence plot render reproduce sweep)
  install(PROGRAMS scripts/${script} DESTINATION ${CMAKE_INSTALL_BINDIR} RENAME hyperweyl-${script})
endforeach()
set(data ${CMAKE_INSTALL_DATADIR}/hyperweyl)
install(DIRECTORY python DESTINATION ${data} PATTERN __pycache__ EXCLUDE)
install(DIRECTORY params examples DESTINATION ${data})
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN *.in EXCLUDE)
install(FILES README.md CONTRIBUTING.md LICENSE CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR})
if(LAPACK_NOTICE)
  install(FILES ${LAPACK_NOTICE} DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME LICENSE.lapack OPTIONAL)
endif()
configure_file(docs/hyperweyl.1.in hyperweyl.1 @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/hyperweyl.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

# The extraction library, for CMake and for pkg-config. Both files find the prefix from their own
# place, so that it may be chosen at install time.
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/hyperweyl)
install(TARGETS hw_weyl EXPORT hyperweyl)
install(DIRECTORY include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT hyperweyl NAMESPACE hyperweyl:: FILE hyperweyl-config.cmake DESTINATION ${package})
write_basic_package_version_file(hyperweyl-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/hyperweyl-config-version.cmake DESTINATION ${package})

file(RELATIVE_PATH headers_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/hyperweyl.pc.in hyperweyl.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/hyperweyl.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The hyperweyl developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-numpy, python3-h5py, python3-matplotlib")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-paraview")
set(CPACK_HYPERWEYL_NATIVE ${HYPERWEYL_NATIVE})
set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_SOURCE_DIR}/cmake/Package.cmake)

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME hyperweyl-${PROJECT_VERSION})
set(own .ci .clang-format .clang-tidy .flake8 .gitignore CITATION.cff CMakeLists.txt
        CONTRIBUTING.md LICENSE README.md benchmarks cmake docs examples include mkdocs.yml mypy.ini
        params pyproject.toml pytest.ini python scripts setup.py src tests)
set(CPACK_HYPERWEYL_OWN "${own}")
set(CPACK_HYPERWEYL_SOURCE ${PROJECT_SOURCE_DIR})
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
