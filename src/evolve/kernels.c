#include "evolve/kernels.h"

const hw_kernels *hw_kernels_for(const hw_scheme *scheme) {
#define ENTRY(name) {&hw_kernels_4_##name, &hw_kernels_6_##name},
    static const hw_kernels *const kernels[][2] = {HW_CLASSES(ENTRY)};
#undef ENTRY
    return kernels[hw_class_index(scheme->symmetry)][scheme->order == 6];
}
