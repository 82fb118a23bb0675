# Language, warnings and optimisation, for every target.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_XOPEN_SOURCE=700)
if(APPLE)
  # _XOPEN_SOURCE alone hides whatever else macOS has, such as mkdtemp() and _SC_PHYS_PAGES.
  add_compile_definitions(_DARWIN_C_SOURCE)
endif()
add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla)

# Fast math removes the tests for NaN and reorders sums. It is the default of Intel's compilers, and
# a site's CFLAGS may ask for it. These options follow the user's, and so prevail. Only -Ofast
# cannot be undone: it would still link code that rounds the smallest numbers to zero.
foreach(type "" _DEBUG _RELEASE _RELWITHDEBINFO _MINSIZEREL)
  string(REPLACE -Ofast -O3 CMAKE_C_FLAGS${type} "${CMAKE_C_FLAGS${type}}")
endforeach()
if(CMAKE_C_COMPILER_ID MATCHES "^Intel")
  set(exact_math -fp-model=precise)
elseif(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  set(exact_math -fno-fast-math -fno-unsafe-math-optimizations -fno-cx-limited-range)
else()
  set(exact_math -fno-fast-math)
endif()
add_link_options(${exact_math})
add_compile_options(${exact_math} -fno-finite-math-only -fno-math-errno)
# A loop's vector body and scalar remainder must round alike, or results would depend on where
# the ranks' patches begin. Only the kernels, which have no remainder, fuse multiply and add.
add_compile_options(-ffp-contract=off)

# glibc keeps this macro of C11 from clang.
if(CMAKE_C_COMPILER_LOADED)
  include(CheckSymbolExists)
  check_symbol_exists(CMPLX complex.h HAVE_CMPLX)
  if(NOT HAVE_CMPLX)
    add_compile_options("-DCMPLX(x,y)=__builtin_complex((double)(x),(double)(y))")
  endif()
endif()

if(HYPERWEYL_WERROR)
  add_compile_options(-Werror)
endif()

# ThreadSanitizer does not see vectors of more than 16 bytes.
if(HYPERWEYL_NATIVE AND NOT HYPERWEYL_SANITIZE STREQUAL "thread")
  include(CheckCCompilerFlag)
  check_c_compiler_flag(-march=native HAVE_MARCH_NATIVE)
  if(HAVE_MARCH_NATIVE)
    add_compile_options(-march=native)
  endif()
endif()

if(HYPERWEYL_SANITIZE STREQUAL "thread")
  add_compile_options(-fsanitize=thread)
  add_link_options(-fsanitize=thread)
elseif(HYPERWEYL_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
