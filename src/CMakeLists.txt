# One static library a folder. Each may use only those that it links.
function(add_folder name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.c)
  list(FILTER sources EXCLUDE REGEX "/main\\.c$")
  add_library(hw_${name} STATIC ${sources})
  target_include_directories(hw_${name} PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>"
                             "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
  target_compile_definitions(hw_${name} PUBLIC $<BUILD_INTERFACE:HW_VERSION="${PROJECT_VERSION}">)
  target_link_libraries(hw_${name} PUBLIC ${ARGN})
endfunction()

add_folder(base m ${LAPACK_LIBRARIES} ${CMAKE_DL_LIBS})
set_source_files_properties(base/matrix.c PROPERTIES COMPILE_DEFINITIONS "${LAPACK_DEFINITIONS}")
add_folder(weyl m)
add_per_class(hw_weyl omega weyl/per_class/omega.c -fPIC)
# This one is installed, as libhyperweyl.a, and may end up in a user's shared library.
set_target_properties(hw_weyl PROPERTIES OUTPUT_NAME hyperweyl EXPORT_NAME weyl
                                         POSITION_INDEPENDENT_CODE ON)
target_include_directories(hw_weyl INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
add_folder(physics hw_base hw_weyl)
add_folder(spectral hw_base hw_weyl)
add_folder(initial_data hw_physics hw_spectral)
add_per_class(hw_initial_data to_bssn initial_data/per_class/to_bssn.c)
# Before glibc 2.34, shm_open() is in librt.
add_folder(mesh hw_base MPI::MPI_C $<$<PLATFORM_ID:Linux>:rt>)
add_per_set(hw_mesh mesh "${HW_NUMBERS}")
add_folder(evolve hw_mesh hw_initial_data)
add_per_set(hw_evolve evolve "${HW_NUMBERS}")
# gcc's -ftree-ter would put off each sum until its use, which keeps all its terms alive.
foreach(set ${HW_SETS})
  foreach(number ${HW_NUMBERS})
    foreach(order 4 6 8)
      add_per_class(hw_evolve ${set}_${number}_order${order} evolve/per_class/kernel.c -DHW_VECTOR
                    -DHW_ORDER=${order} -DHW_NUMBER=${number} -DHW_SET=${set} ${HW_OPTIONS_${set}}
                    -ffp-contract=fast -fno-signed-zeros -fno-trapping-math
                    $<$<C_COMPILER_ID:GNU>:-fno-tree-ter>)
    endforeach()
  endforeach()
endforeach()
add_folder(fit hw_base)
add_folder(waves hw_initial_data PkgConfig::FFTW)
add_folder(perturbation hw_waves hw_fit)
add_folder(news hw_perturbation)
add_folder(analysis hw_news)
add_folder(horizon hw_evolve)
add_per_class(hw_horizon expansion horizon/per_class/expansion.c)
add_folder(measure hw_horizon hw_waves)
add_folder(refine hw_measure)
add_folder(config hw_evolve PkgConfig::LIBCONFIG)
add_folder(plan hw_config hw_refine hw_analysis)
add_folder(io hw_mesh HDF5::HDF5)
add_folder(checkpoint hw_io hw_measure)
add_folder(snapshot hw_io hw_plan)
add_folder(results hw_io hw_analysis)
add_folder(app hw_checkpoint hw_snapshot hw_results)

add_executable(hyperweyl app/main.c)
target_link_libraries(hyperweyl PRIVATE hw_app)
set_target_properties(hyperweyl PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
