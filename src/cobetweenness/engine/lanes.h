/* Lane primitives: arithmetic on one double per root of a batch.
 *
 * The first half defines `vec`, one machine register, for each instruction
 * set. The second half builds `Lanes` from it, once for all of them. Every
 * variant rounds alike, so all kernels give the same bits.
 */
#ifndef COBETWEENNESS_LANES_H
#define COBETWEENNESS_LANES_H

#include <math.h>
#include <stdint.h>
#include <string.h>

#define LANES 32
typedef uint32_t Mask; /* bit i stands for lane i */

#if defined(__GNUC__)
#define PRIMITIVE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define PRIMITIVE static inline
#define UNROLLED
#define RARELY(condition) (condition)
#define PREFETCH(address) ((void)0)
#endif

/* Another thread sets the flag, so it must be read anew each time. */
#define IS_SET(flag) RARELY(*(const volatile uint8_t *)(flag))

/* A `Mask` given to a vec_ function counts in its lowest WIDTH bits only. */
#if defined(LANES_AVX512)

#include <immintrin.h>
#define WIDTH 8
typedef __m512d vec;
#define vec_all _mm512_set1_pd
#define vec_add _mm512_add_pd
#define vec_mul _mm512_mul_pd
#define vec_div _mm512_div_pd
#define vec_min _mm512_min_pd
#define vec_max _mm512_max_pd
PRIMITIVE vec vec_keep(Mask m, vec a) { return _mm512_maskz_mov_pd((uint8_t)m, a); }
PRIMITIVE vec vec_choose(Mask m, vec yes, vec no) { return _mm512_mask_mov_pd(no, (uint8_t)m, yes); }
PRIMITIVE Mask vec_less(vec a, vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }

#elif defined(LANES_AVX2)

#include <immintrin.h>
#define WIDTH 4
typedef __m256d vec;
#define vec_all _mm256_set1_pd
#define vec_add _mm256_add_pd
#define vec_mul _mm256_mul_pd
#define vec_div _mm256_div_pd
#define vec_min _mm256_min_pd
#define vec_max _mm256_max_pd
#define SPREAD(m) {{-((m) & 1), -((m) >> 1 & 1), -((m) >> 2 & 1), -((m) >> 3 & 1)}}
#define SPREAD4(m) SPREAD(m), SPREAD(m + 1), SPREAD(m + 2), SPREAD(m + 3)
static const union { int64_t bits[WIDTH]; vec mask; } spread[] = {
    SPREAD4(0), SPREAD4(4), SPREAD4(8), SPREAD4(12)};
PRIMITIVE vec vec_keep(Mask m, vec a) { return _mm256_and_pd(spread[m & 15].mask, a); }
PRIMITIVE vec vec_choose(Mask m, vec yes, vec no) { return _mm256_blendv_pd(no, yes, spread[m & 15].mask); }
PRIMITIVE Mask vec_less(vec a, vec b) { return (Mask)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ)); }

#else /* Plain C, in pairs that compilers turn into SSE2 or NEON. */

#define WIDTH 2
typedef union { double x[WIDTH]; uint64_t bits[WIDTH]; } vec;
#define PAIRWISE(field, value) \
    vec r; \
    for (int j = 0; j < WIDTH; j++) r.field[j] = (value); \
    return r
#define ONES UINT64_MAX
static const uint64_t spread[][WIDTH] = {{0, 0}, {ONES, 0}, {0, ONES}, {ONES, ONES}};
PRIMITIVE vec vec_all(double x) { PAIRWISE(x, x); }
PRIMITIVE vec vec_add(vec a, vec b) { PAIRWISE(x, a.x[j] + b.x[j]); }
PRIMITIVE vec vec_mul(vec a, vec b) { PAIRWISE(x, a.x[j] * b.x[j]); }
PRIMITIVE vec vec_div(vec a, vec b) { PAIRWISE(x, a.x[j] / b.x[j]); }
PRIMITIVE vec vec_min(vec a, vec b) { PAIRWISE(x, a.x[j] < b.x[j] ? a.x[j] : b.x[j]); }
PRIMITIVE vec vec_max(vec a, vec b) { PAIRWISE(x, a.x[j] > b.x[j] ? a.x[j] : b.x[j]); }
PRIMITIVE vec vec_keep(Mask m, vec a) { PAIRWISE(bits, a.bits[j] & spread[m & 3][j]); }
PRIMITIVE vec vec_choose(Mask m, vec yes, vec no) {
    PAIRWISE(bits, no.bits[j] ^ ((no.bits[j] ^ yes.bits[j]) & spread[m & 3][j]));
}
PRIMITIVE Mask vec_less(vec a, vec b) { return (Mask)((a.x[0] < b.x[0]) | (a.x[1] < b.x[1]) << 1); }

#endif

typedef struct { vec part[LANES / WIDTH]; } Lanes;

#define EACH_PART UNROLLED for (int i = 0; i < LANES / WIDTH; i++)
#define PART_OF(mask) ((mask) >> (i * WIDTH))

/* a = x */
PRIMITIVE void lanes_fill(Lanes *a, double x) { EACH_PART a->part[i] = vec_all(x); }

/* a = b */
PRIMITIVE void lanes_copy(Lanes *a, const Lanes *b) { EACH_PART a->part[i] = b->part[i]; }

/* a = b * x */
PRIMITIVE void lanes_scale(Lanes *a, const Lanes *b, double x) {
    EACH_PART a->part[i] = vec_mul(b->part[i], vec_all(x));
}

/* a += b, in the lanes of the mask */
PRIMITIVE void lanes_add(Lanes *a, const Lanes *b, Mask mask) {
    EACH_PART a->part[i] = vec_add(a->part[i], vec_keep(PART_OF(mask), b->part[i]));
}

/* a += b * c, in the lanes of the mask */
PRIMITIVE void lanes_add_product(Lanes *a, const Lanes *b, const Lanes *c, Mask mask) {
    EACH_PART a->part[i] = vec_add(a->part[i], vec_keep(PART_OF(mask), vec_mul(b->part[i], c->part[i])));
}

/* One vertex of the backward recursion, in the lanes of the mask. `credit` comes in as a weight:
 * dependency = count * below + share * weight, and credit = weight / count + below.
 * With `keep_count` false the dependency replaces the count. */
PRIMITIVE void lanes_settle(Lanes *count, Lanes *credit, const Lanes *below, double share, int keep_count, Mask mask) {
    EACH_PART {
        vec paths = count->part[i], weight = credit->part[i];
        credit->part[i] = vec_choose(PART_OF(mask), vec_add(vec_div(weight, paths), below->part[i]), weight);
        if (!keep_count) {
            vec dependency = vec_add(vec_mul(paths, below->part[i]), vec_mul(vec_all(share), weight));
            count->part[i] = vec_choose(PART_OF(mask), dependency, paths);
        }
    }
}

/* The lanes where a + x < b */
PRIMITIVE Mask lanes_shorter(const Lanes *a, double x, const Lanes *b) {
    Mask mask = 0;
    EACH_PART mask |= vec_less(vec_add(a->part[i], vec_all(x)), b->part[i]) << (i * WIDTH);
    return mask;
}

/* The lanes where a + x <= b * slack */
PRIMITIVE Mask lanes_within(const Lanes *a, double x, const Lanes *b, double slack) {
    Mask mask = 0;
    EACH_PART mask |= vec_less(vec_mul(b->part[i], vec_all(slack)), vec_add(a->part[i], vec_all(x))) << (i * WIDTH);
    return ~mask;
}

/* b = a + x, in the lanes of the mask; returns the least of the new values */
PRIMITIVE double lanes_extend(const Lanes *a, double x, Lanes *b, Mask mask) {
    vec least = vec_all(INFINITY);
    double values[WIDTH];
    EACH_PART {
        vec sum = vec_add(a->part[i], vec_all(x));
        b->part[i] = vec_choose(PART_OF(mask), sum, b->part[i]);
        least = vec_min(least, vec_choose(PART_OF(mask), sum, vec_all(INFINITY)));
    }
    memcpy(values, &least, sizeof values);
    for (int j = 1; j < WIDTH; j++) values[0] = values[j] < values[0] ? values[j] : values[0];
    return values[0];
}

/* Whether any lane of a is above x */
PRIMITIVE int lanes_exceed(const Lanes *a, double x) {
    vec most = a->part[0];
    EACH_PART most = vec_max(most, a->part[i]);
    return vec_less(vec_all(x), most) != 0;
}

/* The sum of the lanes, in an order that does not depend on WIDTH */
PRIMITIVE double lanes_sum(const Lanes *a) {
    double values[LANES];
    memcpy(values, a, sizeof values);
    UNROLLED for (int half = LANES / 2; half; half /= 2)
        for (int j = 0; j < half; j++) values[j] += values[j + half];
    return values[0];
}

#endif
