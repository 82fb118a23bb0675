pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)

add_subdirectory(reference)

add_library(test_support STATIC support/main.c support/scratch.c)
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC hw_base PkgConfig::CHECK)

# Keeps Open MPI on this machine.
set(test_environment OMPI_MCA_btl=self,vader OMPI_MCA_pml=ob1 OMPI_MCA_oob_tcp_if_include=lo)

# Each tests/FOLDER/test_NAME.c is one program, test_FOLDER_NAME, which tests src/FOLDER. The
# folder's other C files are helpers that its programs share.
foreach(folder base weyl mesh evolve refine waves analysis horizon config io results)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
  file(GLOB programs CONFIGURE_DEPENDS ${folder}/test_*.c)
  file(GLOB helpers CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER helpers EXCLUDE REGEX "/test_[^/]*$")
  foreach(source ${programs})
    get_filename_component(name ${source} NAME_WE)
    string(REPLACE test_ test_${folder}_ name ${name})
    add_executable(${name} ${source} ${helpers})
    target_link_libraries(${name} PRIVATE hw_${folder} test_support)
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}")
  endforeach()
endforeach()
target_link_libraries(test_evolve_packet PRIVATE hw_plan reference)
set_tests_properties(test_evolve_packet PROPERTIES LABELS long)
# The slow ones start first.
set_tests_properties(test_evolve_packet test_analysis_analysis test_analysis_rotating_waves
                     PROPERTIES COST 10)
target_link_libraries(test_analysis_kodama_ishibashi PRIVATE reference)
