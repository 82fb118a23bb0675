#include "base/instructions.h"

#include "base/memory.h"
#include "base/vector.h"

#include <string.h>

static const struct {
    const char *name;
    int vector_bytes;
} SETS[] = {
#if defined(HW_SEVERAL_SETS)
    {"baseline", HW_VECTOR_BYTES},
    {"avx2", 32},
    {"avx512", 64},
#elif defined(__AVX512F__)
    {"avx512", HW_VECTOR_BYTES},
#elif defined(__AVX2__)
    {"avx2", HW_VECTOR_BYTES},
#elif defined(__AVX__)
    {"avx", HW_VECTOR_BYTES},
#else
    {"baseline", HW_VECTOR_BYTES},
#endif
};

static int in_use = -1;

/* The compiler's test also asks whether the operating system saves the wide registers. */
static hw_instruction_set best_here(void) {
#ifdef HW_SEVERAL_SETS
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                       __builtin_cpu_supports("avx512vl")
                   ? HW_AVX512
                   : HW_AVX2;
#endif
    return HW_BASELINE;
}

hw_instruction_set hw_instructions(void) {
    if (in_use < 0)
        in_use = (int)best_here();
    return (hw_instruction_set)in_use;
}

void hw_instructions_use(hw_instruction_set set) {
    in_use = (int)set;
}

static const char *all_names(void) {
    return HW_LENGTH(SETS) > 1 ? "baseline, avx2 and avx512" : SETS[0].name;
}

bool hw_instructions_from_environment(hw_error *error) {
    const char *name = getenv("HYPERWEYL_INSTRUCTIONS");
    if (!name || !*name)
        return true;
    int set = 0;
    while (set < HW_LENGTH(SETS) && strcmp(SETS[set].name, name) != 0)
        set++;
    if (set == HW_LENGTH(SETS))
        return hw_fail(error, HW_BAD_INPUT,
                       "HYPERWEYL_INSTRUCTIONS is \"%.40s\", but this program has only %s", name,
                       all_names());
    if (set > (int)best_here())
        return hw_fail(error, HW_BAD_INPUT,
                       "HYPERWEYL_INSTRUCTIONS is \"%s\", but this processor can run at most %s",
                       name, SETS[best_here()].name);
    in_use = set;
    return true;
}

const char *hw_instructions_name(void) {
    return SETS[hw_instructions()].name;
}

int hw_vector_bytes(void) {
    return SETS[hw_instructions()].vector_bytes;
}

char *hw_instructions_describe(void) {
    if (HW_LENGTH(SETS) == 1)
        return hw_format("instructions: %s, fixed by the build", hw_instructions_name());
    return hw_format("instructions: %s, chosen from %s", hw_instructions_name(), all_names());
}
