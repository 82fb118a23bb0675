# The library `reference` computes in all D-1 dimensions, for any test to compare with.
# The programs here compare src/physics, src/initial_data and src/weyl with it.
file(GLOB programs CONFIGURE_DEPENDS test_*.c)
file(GLOB sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM sources ${programs})
add_library(reference STATIC ${sources})
target_include_directories(reference PUBLIC ..)
target_link_libraries(reference PUBLIC hw_initial_data PkgConfig::CHECK)

foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  string(REPLACE test_ test_reference_ name ${name})
  add_executable(${name} ${source} ../support/main.c)
  target_link_libraries(${name} PRIVATE reference)
  add_test(NAME ${name} COMMAND ${name})
endforeach()
set_tests_properties(test_reference_bowen_york PROPERTIES COST 20) # the slowest starts first

set(quickly -O1 -DHW_NO_UNROLL -I${PROJECT_SOURCE_DIR}/tests)
add_per_class(reference scalar per_class/equations.c ${quickly})
add_per_class(reference vector per_class/equations.c ${quickly} -DHW_VECTOR)
