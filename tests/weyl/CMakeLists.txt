# The example is built as a user would build it: with the public header alone.
add_executable(example_extraction ${PROJECT_SOURCE_DIR}/examples/extraction.c)
target_include_directories(example_extraction PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(example_extraction PRIVATE $<LINK_ONLY:hw_weyl> m)
add_test(NAME example_extraction COMMAND example_extraction)
