# The instruction sets of src/base/instructions.h. A build that targets no particular x86-64
# processor compiles its hot loops for each, and the program chooses as it starts.
set(HW_SETS baseline)
set(HW_OPTIONS_avx2 -mavx2 -mfma)
set(HW_OPTIONS_avx512 ${HW_OPTIONS_avx2} -mavx512f -mavx512dq -mavx512vl)

if(NOT HYPERWEYL_NATIVE)
  include(CheckCSourceCompiles)
  unset(TARGETS_ANY_X86_64 CACHE) # the user's flags may have changed
  check_c_source_compiles([[
    #if !defined(__x86_64__) || defined(__AVX__)
    #error
    #endif
    int main(void) { return __builtin_cpu_supports("avx512vl"); }]] TARGETS_ANY_X86_64)
  if(TARGETS_ANY_X86_64)
    list(APPEND HW_SETS avx2 avx512)
    add_compile_definitions(HW_SEVERAL_SETS)
  endif()
endif()

# The types of src/base/precision.h.
set(HW_NUMBERS double float)

# Compiles FOLDER/per_set/*.c once for each set and each of the types NUMBERS, with the compiler
# options that follow, into TARGET.
function(add_per_set target folder numbers)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/per_set/*.c)
  get_target_property(libraries ${target} LINK_LIBRARIES)
  foreach(set ${HW_SETS})
    foreach(number ${numbers})
      set(variant ${target}_${set}_${number})
      add_library(${variant} OBJECT ${sources})
      target_link_libraries(${variant} PRIVATE ${libraries})
      target_compile_options(${variant} PRIVATE -DHW_SET=${set} -DHW_NUMBER=${number}
                                                ${HW_OPTIONS_${set}} ${ARGN})
      target_sources(${target} PRIVATE $<TARGET_OBJECTS:${variant}>)
    endforeach()
  endforeach()
endfunction()
