find_package(MPI REQUIRED COMPONENTS C)

set(HDF5_PREFER_PARALLEL TRUE)
find_package(HDF5 REQUIRED COMPONENTS C)
if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "hyperweyl needs HDF5 built with MPI (Debian: libhdf5-openmpi-dev), but "
                      "${HDF5_C_INCLUDE_DIRS} is a serial one. Set HDF5_ROOT to a parallel one.")
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBCONFIG REQUIRED IMPORTED_TARGET libconfig)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)
