cmake_minimum_required(VERSION 3.19)
project(hyperweyl VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Black-hole collisions and their gravitational waves in D dimensions")

option(HYPERWEYL_NATIVE "Use every instruction of this machine's processor" ON)
option(HYPERWEYL_WERROR "Treat compiler warnings as errors" OFF)
option(HYPERWEYL_SANITIZE "Build with AddressSanitizer and UBSan, or if \"thread\", ThreadSanitizer" OFF)
option(BUILD_TESTING "Build the tests" ON)

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Instructions.cmake)
include(cmake/Classes.cmake)
include(cmake/Lapack.cmake)
include(cmake/Dependencies.cmake)
add_subdirectory(src)
include(cmake/Install.cmake)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()

# For scripts/benchmark.
add_executable(fma_peak benchmarks/peak.c)
target_link_libraries(fma_peak PRIVATE hw_base)
add_per_set(fma_peak benchmarks double -ffp-contract=fast)

# For docs/performance.md. It asks glibc for the memory in use.
add_executable(bookkeeping EXCLUDE_FROM_ALL benchmarks/bookkeeping.c)
target_link_libraries(bookkeeping PRIVATE hw_mesh)
