# Debian's liblapack.so is whichever library its alternatives choose today. Its reference LAPACK has
# folders of its own, and is linked statically: the program then keeps its bits, starts no threads
# and rounds alike on every processor. Elsewhere, or with BLA_VENDOR, any LAPACK is taken, and
# src/base/matrix.c keeps it to one thread.
set(folders ${CMAKE_LIBRARY_PATH} ${CMAKE_C_IMPLICIT_LINK_DIRECTORIES})
find_file(REFERENCE_LAPACK lapack/liblapack.a PATHS ${folders} NO_DEFAULT_PATH)
find_file(REFERENCE_BLAS blas/libblas.a PATHS ${folders} NO_DEFAULT_PATH)
find_file(FORTRAN_RUNTIME libgfortran.so.5 PATHS ${folders} NO_DEFAULT_PATH)
if(LAPACK_LIBRARIES)
  message(STATUS "Using the given LAPACK: ${LAPACK_LIBRARIES}")
elseif(REFERENCE_LAPACK AND REFERENCE_BLAS AND FORTRAN_RUNTIME AND NOT BLA_VENDOR)
  set(LAPACK_LIBRARIES ${REFERENCE_LAPACK} ${REFERENCE_BLAS} ${FORTRAN_RUNTIME} m)
  set(LAPACK_NOTICE /usr/share/doc/liblapack-dev/copyright) # its licence asks that this goes along
else()
  find_package(LAPACK REQUIRED)
endif()

# A running program cannot look up the function that sets a static library's threads. It has to be
# linked by name, which LAPACK_DEFINITIONS passes to src/base/matrix.c.
include(CheckFunctionExists)
function(find_thread_setter)
  set(CMAKE_REQUIRED_LIBRARIES ${LAPACK_LIBRARIES})
  foreach(setter openblas_set_num_threads MKL_Set_Num_Threads flexiblas_set_num_threads
                 bli_thread_set_num_threads omp_set_num_threads)
    unset(HAVE_SETTER CACHE) # the library may have changed
    check_function_exists(${setter} HAVE_SETTER)
    if(HAVE_SETTER)
      set(LAPACK_DEFINITIONS HW_THREAD_SETTER=${setter} PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()
if(NOT REFERENCE_LAPACK IN_LIST LAPACK_LIBRARIES)
  find_thread_setter()
endif()
