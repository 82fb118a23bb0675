set_source_files_properties(test_describe.c DIRECTORY .. PROPERTIES COMPILE_DEFINITIONS
                            "MANUAL_PAGE=\"${PROJECT_SOURCE_DIR}/docs/parameters.md\"")

# Built only on request; docs/architecture.md has the commands. It compiles the reader afresh, since
# libFuzzer needs its own instrumentation.
if(CMAKE_C_COMPILER_ID STREQUAL "Clang")
  set(src ${PROJECT_SOURCE_DIR}/src)
  file(GLOB reader CONFIGURE_DEPENDS ${src}/config/*.c)
  add_executable(fuzz_parameters EXCLUDE_FROM_ALL fuzz/entry.c round_trip.c ${reader}
                 ${src}/base/error.c ${src}/base/memory.c)
  set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_compile_options(fuzz_parameters PRIVATE -g -O1 ${sanitizers})
  target_compile_definitions(fuzz_parameters PRIVATE HW_VERSION="${PROJECT_VERSION}")
  target_include_directories(fuzz_parameters PRIVATE .. ${src} ${PROJECT_SOURCE_DIR}/include)
  target_link_options(fuzz_parameters PRIVATE ${sanitizers})
  target_link_libraries(fuzz_parameters PRIVATE PkgConfig::LIBCONFIG m)
endif()
