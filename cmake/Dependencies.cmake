find_package(MPI REQUIRED COMPONENTS C)
# gcc takes MPICH's MPI_STATUSES_IGNORE, which is the address 1, for an array that is too small.
if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND NOT MPI_C_LIBRARIES MATCHES "openmpi")
  target_compile_options(MPI::MPI_C INTERFACE -Wno-stringop-overflow)
endif()

find_package(Threads REQUIRED)
find_package(OpenMP COMPONENTS C)
if(NOT OpenMP_C_FOUND)
  message(WARNING "This compiler has no OpenMP, so each rank will have just one thread. "
                  "clang needs its library (Debian: libomp-dev).")
endif()

set(HDF5_PREFER_PARALLEL TRUE)
find_package(HDF5 REQUIRED COMPONENTS C)
# HDF5 2 has its own name for this, which older releases of CMake do not pass on.
if(NOT HDF5_IS_PARALLEL AND NOT HDF5_PROVIDES_PARALLEL)
  message(FATAL_ERROR "hyperweyl needs HDF5 built with MPI (Debian: libhdf5-openmpi-dev), but "
                      "${HDF5_C_INCLUDE_DIRS} is a serial one. Set HDF5_ROOT to a parallel one.")
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBCONFIG REQUIRED IMPORTED_TARGET libconfig)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)

# An installed program loads the libraries that it was linked with, wherever they are. CMake keeps
# only the folders outside the checkout, so those within it are added.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
foreach(library ${MPI_C_LIBRARIES} ${HDF5_C_LIBRARIES} ${LIBCONFIG_LINK_LIBRARIES}
                ${FFTW_LINK_LIBRARIES} ${LAPACK_LIBRARIES} ${OpenMP_C_LIBRARIES})
  if(TARGET ${library})
    get_target_property(library ${library} LOCATION)
  endif()
  string(FIND ${library} ${PROJECT_SOURCE_DIR}/ place)
  if(place EQUAL 0)
    get_filename_component(folder ${library} DIRECTORY)
    list(APPEND CMAKE_INSTALL_RPATH ${folder})
  endif()
endforeach()
