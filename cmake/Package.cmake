# Read by CPack each time that it makes a package.
if(CPACK_GENERATOR STREQUAL "DEB" AND CPACK_HYPERWEYL_NATIVE)
  message(FATAL_ERROR "This build may not run on other processors. Make packages from one that "
                      "was configured with -DHYPERWEYL_NATIVE=OFF, as scripts/package does.")
endif()

# A source archive leaves out whatever lies beside the project's own files: builds and results.
file(GLOB others RELATIVE ${CPACK_HYPERWEYL_SOURCE} ${CPACK_HYPERWEYL_SOURCE}/*)
list(REMOVE_ITEM others ${CPACK_HYPERWEYL_OWN})
set(CPACK_IGNORE_FILES __pycache__)
foreach(name ${others})
  string(REGEX REPLACE "([][+.*?()^$|\\\\])" "\\\\\\1" path "${CPACK_HYPERWEYL_SOURCE}/${name}")
  list(APPEND CPACK_IGNORE_FILES "^${path}(/|$)")
endforeach()
