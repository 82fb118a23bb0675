# The symmetry classes of src/tensor/classes.h: name, grid axes, index range, whether ww exists.
set(HW_CLASSES d1:1:1:1 d2:2:2:1 d3:3:3:1 d2_rotating:2:3:0 d3_rotating:3:4:0 d3_plain:3:3:0)

# Compiles SOURCE once for each class, with the compiler options that follow, into TARGET.
function(add_per_class target label source)
  foreach(class ${HW_CLASSES})
    string(REPLACE ":" ";" class ${class})
    list(POP_FRONT class name grid range has_ww)
    set(variant ${target}_${label}_${name})
    add_library(${variant} OBJECT ${source})
    target_include_directories(${variant} PRIVATE ${PROJECT_SOURCE_DIR}/src
                                                  ${PROJECT_SOURCE_DIR}/include)
    target_compile_definitions(${variant} PRIVATE HW_CLASS=${name} HW_GRID=${grid}
                               HW_RANGE=${range} HW_HAS_WW=${has_ww}
                               $<$<BOOL:${HYPERWEYL_SANITIZE}>:HW_NO_UNROLL>)
    target_compile_options(${variant} PRIVATE ${ARGN})
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${variant}>)
  endforeach()
endfunction()
