/* The widest vector of numbers that the target has: AVX-512, AVX, or the 128 bits of SSE2 and
 * NEON. Where there is none, the compiler lowers these operations to scalar ones. Code that shares
 * the fields' layout must be compiled for the set in use: see base/instructions.h. */
#pragma once

#include "base/memory.h"
#include "base/precision.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__AVX512F__)
#include <immintrin.h>
#define HW_VECTOR_BYTES 64
#elif defined(__AVX__)
#define HW_VECTOR_BYTES 32
#else
#define HW_VECTOR_BYTES 16
#endif

/* With the names that AVX-512 has for each type. */
#if HW_FLOATS
#define HW_LANES (HW_VECTOR_BYTES / 4)
typedef int32_t hw_bits;
#define HW_MM512(name) _mm512_##name##_ps
#define HW_MM512_ALIGNR _mm512_alignr_epi32
#define HW_MM512_CMP _mm512_cmp_ps_mask
#else
#define HW_LANES (HW_VECTOR_BYTES / 8)
typedef int64_t hw_bits;
#define HW_MM512(name) _mm512_##name##_pd
#define HW_MM512_ALIGNR _mm512_alignr_epi64
#define HW_MM512_CMP _mm512_cmp_pd_mask
#endif

/* The numbers in a cache line, which holds whole vectors. */
enum { HW_LINE = HW_CACHE_LINE / sizeof(hw_number) };

#define HW_FOR_LANES(lane) _Pragma("GCC unroll 16") for (int lane = 0; (lane) < HW_LANES; (lane)++)

typedef hw_number hw_vector __attribute__((vector_size(HW_VECTOR_BYTES)));
typedef hw_vector hw_unaligned __attribute__((aligned(sizeof(hw_number))));
typedef hw_bits hw_mask __attribute__((vector_size(HW_VECTOR_BYTES)));

static inline hw_vector hw_splat(hw_number value) {
    return value - (hw_vector){0};
}

static inline hw_vector hw_load(const hw_number *from) {
    return *(const hw_unaligned *)from;
}

static inline void hw_store(hw_number *to, hw_vector value) {
    *(hw_unaligned *)to = value;
}

/* The same as hw_load(from + cells), for a constant |cells| <= 5. With AVX-512 each such load
 * would straddle two cache lines, and it is much faster to shift the vectors on either side. */
static inline __attribute__((always_inline)) hw_vector hw_load_shifted(const hw_number *from,
                                                                       int cells) {
#ifdef __AVX512F__
    from -= cells < 0 ? HW_LANES : 0;
    const __m512i low = (__m512i)hw_load(from), high = (__m512i)hw_load(from + HW_LANES);
#define SHIFT(k) cells == (k) ? (hw_vector)HW_MM512_ALIGNR(high, low, (HW_LANES + (k)) % HW_LANES):
#define EITHER_WAY(k) SHIFT(k) SHIFT(-(k))
    return EITHER_WAY(1) EITHER_WAY(2) EITHER_WAY(3) EITHER_WAY(4) EITHER_WAY(5)(hw_vector) low;
#undef EITHER_WAY
#undef SHIFT
#else
    return hw_load(from + cells);
#endif
}

/* base + offset, which may lie outside the array, for hw_prefetch(). */
static inline const hw_number *hw_ahead(const hw_number *base, ptrdiff_t offset) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    return (const hw_number *)((uintptr_t)base + (uintptr_t)offset * sizeof *base);
}

/* A hint that base[offset] will soon be needed. It may lie outside the array. */
static inline void hw_prefetch(const hw_number *base, ptrdiff_t offset) {
    __builtin_prefetch(hw_ahead(base, offset), 0, 2);
}

/* The first `count` lanes, and zeros. Nothing beyond them is read. */
static inline hw_vector hw_load_lanes(const hw_number *from, int count) {
#ifdef __AVX512F__
    return HW_MM512(maskz_loadu)((1U << count) - 1, from);
#else
    hw_vector value = {0};
    HW_FOR_LANES(lane)
        if (lane < count)
            value[lane] = from[lane];
    return value;
#endif
}

/* Stores the lanes first <= lane < end. */
static inline void hw_store_lanes(hw_number *to, hw_vector value, int first, int end) {
#ifdef __AVX512F__
    HW_MM512(mask_storeu)(to, (1U << end) - (1U << first), value);
#else
    if (end - first == HW_LANES)
        hw_store(to, value);
    else
        HW_FOR_LANES(lane)
            if (lane >= first && lane < end)
                to[lane] = value[lane];
#endif
}

/* Which lane of an aligned vector holds this element. */
static inline int hw_lane_of(const hw_number *element) {
    return (int)((uintptr_t)element / sizeof *element % HW_LANES);
}

/* Lane j is lane choice[j] of a, or of b if that is counted on from HW_LANES. For constant choices.
 */
static inline __attribute__((always_inline)) hw_vector hw_shuffle(hw_vector a, hw_vector b,
                                                                  hw_mask choice) {
#ifdef __clang__
    hw_vector chosen = {0};
    HW_FOR_LANES(j)
        chosen[j] = (choice[j] < HW_LANES ? a : b)[choice[j] % HW_LANES];
    return chosen;
#else
    return __builtin_shuffle(a, b, choice);
#endif
}

/* Lane j of vector i changes places with lane i of vector j. Each round swaps one bit of i and j.
 */
static inline __attribute__((always_inline)) void hw_transpose(hw_vector block[HW_LANES]) {
#pragma GCC unroll 4
    for (int round = 0; round < __builtin_ctz(HW_LANES); round++) {
        const int bit = 1 << round;
        hw_mask lower = {0};
        HW_FOR_LANES(j)
            lower[j] = j & bit ? HW_LANES + j - bit : j;
        HW_FOR_LANES(i)
            if (!(i & bit)) {
                const hw_vector a = block[i], b = block[i + bit];
                block[i] = hw_shuffle(a, b, lower);
                block[i + bit] = hw_shuffle(a, b, lower + bit);
            }
    }
}

/* 0, 1, 2, ... */
static inline hw_vector hw_lane_numbers(void) {
    hw_vector numbers = {0};
    for (int lane = 0; lane < HW_LANES; lane++)
        numbers[lane] = (hw_number)lane;
    return numbers;
}

static inline hw_vector hw_abs(hw_vector value) {
    return (hw_vector)((hw_mask)value & (hw_bits)(HW_FLOATS ? INT32_MAX : INT64_MAX));
}

/* The lanes of `chosen` where a comparison held, and of `other` elsewhere. */
static inline hw_vector hw_select(hw_mask where, hw_vector chosen, hw_vector other) {
    return (hw_vector)(((hw_mask)chosen & where) | ((hw_mask)other & ~where));
}

/* The larger of the two. A NaN in `value` stays. */
static inline hw_vector hw_at_least(hw_vector value, hw_number floor) {
    return hw_select((hw_mask)(value < floor), hw_splat(floor), value);
}

static inline bool hw_any_below(hw_vector value, double bound) {
#if defined(__AVX512F__)
    return HW_MM512_CMP(value, hw_splat((hw_number)bound), _CMP_LT_OQ) != 0;
#else
    const hw_mask below = (hw_mask)(value < (hw_number)bound);
    hw_bits any = 0;
    for (int lane = 0; lane < HW_LANES; lane++)
        any |= below[lane];
    return any != 0;
#endif
}
