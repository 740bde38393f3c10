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
#if defined(__clang__)
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define PRIMITIVE static inline
#define UNROLLED
#define RARELY(condition) (condition)
#define PREFETCH(address) ((void)0)
#endif

/* The lowest lane of a mask that is not empty */
PRIMITIVE int first_lane(Mask mask) {
#if defined(__GNUC__)
    return __builtin_ctz(mask);
#else
    int lane = 0;
    while (!(mask >> lane & 1)) lane++;
    return lane;
#endif
}

/* Another thread sets the flag, so it must be read anew each time. */
#define IS_SET(flag) RARELY(*(const volatile uint8_t *)(flag))

/* A `Choice` is one register's share of a mask: its WIDTH lanes from `first` on. */
#if defined(LANES_AVX512)

#include <immintrin.h>
#if defined(LANES_SIMDE)
#include "emulated.h"
#endif
#define WIDTH 8
typedef __m512d vec;
#define vec_all _mm512_set1_pd
#define vec_add _mm512_add_pd
#define vec_mul _mm512_mul_pd
#define vec_div _mm512_div_pd
#define vec_min _mm512_min_pd
#define vec_max _mm512_max_pd
typedef uint8_t Choice;
PRIMITIVE Choice choice(Mask m, int first) { return (Choice)(m >> first); }
PRIMITIVE vec vec_choose(Choice m, vec yes, vec no) { return _mm512_mask_mov_pd(no, m, yes); }
PRIMITIVE vec vec_add_where(Choice m, vec a, vec b) { return _mm512_mask_add_pd(a, m, a, b); }
PRIMITIVE Mask vec_less(vec a, vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }
PRIMITIVE double vec_least(vec a) { return _mm512_reduce_min_pd(a); }
PRIMITIVE void vec_transpose(vec *m) {
    vec pairs[8], fours[8];
    UNROLLED for (int i = 0; i < 4; i++) {
        pairs[i] = _mm512_unpacklo_pd(m[2 * i], m[2 * i + 1]);
        pairs[i + 4] = _mm512_unpackhi_pd(m[2 * i], m[2 * i + 1]);
    }
    UNROLLED for (int i = 0; i < 4; i++) {
        fours[i] = _mm512_shuffle_f64x2(pairs[2 * i], pairs[2 * i + 1], 0x88);
        fours[i + 4] = _mm512_shuffle_f64x2(pairs[2 * i], pairs[2 * i + 1], 0xDD);
    }
    UNROLLED for (int i = 0; i < 4; i++) {
        m[i] = _mm512_shuffle_f64x2(fours[2 * i], fours[2 * i + 1], 0x88);
        m[i + 4] = _mm512_shuffle_f64x2(fours[2 * i], fours[2 * i + 1], 0xDD);
    }
}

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
typedef vec Choice; /* in the sign bits */
PRIMITIVE Choice choice(Mask m, int first) {
    __m256i shifts = _mm256_setr_epi32(0, 31 - first, 0, 30 - first, 0, 29 - first, 0, 28 - first);
    return _mm256_castsi256_pd(_mm256_sllv_epi32(_mm256_set1_epi32((int)m), shifts));
}
PRIMITIVE vec vec_choose(Choice m, vec yes, vec no) {
#if defined(__GNUC__) && !defined(__clang__)
    vec r; /* GCC 12 puts a needless comparison before _mm256_blendv_pd, in the hottest loops */
    __asm__("vblendvpd %3, %2, %1, %0" : "=x"(r) : "x"(no), "x"(yes), "x"(m));
    return r;
#else
    return _mm256_blendv_pd(no, yes, m);
#endif
}
PRIMITIVE Mask vec_less(vec a, vec b) { return (Mask)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ)); }
PRIMITIVE vec vec_add_where(Choice m, vec a, vec b) { return vec_add(a, vec_choose(m, b, vec_all(0))); }
PRIMITIVE double vec_least(vec a) {
    a = vec_min(a, _mm256_permute2f128_pd(a, a, 1));
    return _mm256_cvtsd_f64(vec_min(a, _mm256_permute_pd(a, 1)));
}
PRIMITIVE void vec_transpose(vec *m) {
    vec pairs[] = {_mm256_unpacklo_pd(m[0], m[1]), _mm256_unpackhi_pd(m[0], m[1]),
                   _mm256_unpacklo_pd(m[2], m[3]), _mm256_unpackhi_pd(m[2], m[3])};
    UNROLLED for (int i = 0; i < 2; i++) {
        m[i] = _mm256_permute2f128_pd(pairs[i], pairs[i + 2], 0x20);
        m[i + 2] = _mm256_permute2f128_pd(pairs[i], pairs[i + 2], 0x31);
    }
}

#else /* Plain C, in pairs that compilers turn into SSE2 or NEON. */

#define WIDTH 2
typedef union { double x[WIDTH]; uint64_t bits[WIDTH]; } vec;
#define PAIRWISE(field, value) \
    vec r; \
    for (int j = 0; j < WIDTH; j++) r.field[j] = (value); \
    return r
#define ONES UINT64_MAX
static const uint64_t spread[][WIDTH] = {{0, 0}, {ONES, 0}, {0, ONES}, {ONES, ONES}};
typedef const uint64_t *Choice;
PRIMITIVE Choice choice(Mask m, int first) { return spread[m >> first & 3]; }
PRIMITIVE vec vec_all(double x) { PAIRWISE(x, x); }
PRIMITIVE vec vec_add(vec a, vec b) { PAIRWISE(x, a.x[j] + b.x[j]); }
PRIMITIVE vec vec_mul(vec a, vec b) { PAIRWISE(x, a.x[j] * b.x[j]); }
PRIMITIVE vec vec_div(vec a, vec b) { PAIRWISE(x, a.x[j] / b.x[j]); }
PRIMITIVE vec vec_min(vec a, vec b) { PAIRWISE(x, a.x[j] < b.x[j] ? a.x[j] : b.x[j]); }
PRIMITIVE vec vec_max(vec a, vec b) { PAIRWISE(x, a.x[j] > b.x[j] ? a.x[j] : b.x[j]); }
PRIMITIVE vec vec_keep(Choice m, vec a) { PAIRWISE(bits, a.bits[j] & m[j]); }
PRIMITIVE vec vec_choose(Choice m, vec yes, vec no) {
    PAIRWISE(bits, no.bits[j] ^ ((no.bits[j] ^ yes.bits[j]) & m[j]));
}
PRIMITIVE Mask vec_less(vec a, vec b) { return (Mask)((a.x[0] < b.x[0]) | (a.x[1] < b.x[1]) << 1); }
PRIMITIVE vec vec_add_where(Choice m, vec a, vec b) { return vec_add(a, vec_keep(m, b)); }
PRIMITIVE double vec_least(vec a) { return a.x[0] < a.x[1] ? a.x[0] : a.x[1]; }
PRIMITIVE void vec_transpose(vec *m) {
    double corner = m[0].x[1];
    m[0].x[1] = m[1].x[0];
    m[1].x[0] = corner;
}

#endif

typedef struct { vec part[LANES / WIDTH]; } Lanes;

#define EACH_PART UNROLLED for (int i = 0; i < LANES / WIDTH; i++)
#define PART_OF(mask) choice(mask, i * WIDTH)

/* Ask for a's cache lines ahead of their use */
PRIMITIVE void lanes_prefetch(const Lanes *a) {
    UNROLLED for (size_t at = 0; at < sizeof *a; at += 64) PREFETCH((const char *)a + at);
}

/* Between Lanes and as many entries of a row, which need not start on a cache line */
PRIMITIVE void row_prefetch(const char *row) {
    UNROLLED for (size_t at = 0; at <= sizeof(Lanes); at += 64) PREFETCH(row + at);
}
PRIMITIVE void lanes_to_row(const Lanes *a, double *row) {
    vec parts[LANES / WIDTH]; /* as in lanes_copy */
    EACH_PART parts[i] = a->part[i];
    EACH_PART memcpy(row + i * WIDTH, &parts[i], sizeof(vec));
}

/* Between a matrix, which has a row for each lane, and STRIP Lanes, one for each column from `at` on */
#define STRIP 8
#define EACH_SQUARE EACH_PART UNROLLED for (int j = 0; j < STRIP; j += WIDTH)
#define EACH_LINE UNROLLED for (int k = 0; k < WIDTH; k++)
PRIMITIVE void lanes_from_rows(Lanes *strip, double *const *rows, size_t at) {
    EACH_SQUARE {
        vec square[WIDTH];
        EACH_LINE memcpy(&square[k], rows[i * WIDTH + k] + at + j, sizeof(vec));
        vec_transpose(square);
        EACH_LINE strip[j + k].part[i] = square[k];
    }
}
PRIMITIVE void lanes_to_rows(const Lanes *strip, double *const *rows, size_t at) {
    EACH_SQUARE {
        vec square[WIDTH];
        EACH_LINE square[k] = strip[j + k].part[i];
        vec_transpose(square);
        EACH_LINE memcpy(rows[i * WIDTH + k] + at + j, &square[k], sizeof(vec));
    }
}

/* a = x */
PRIMITIVE void lanes_fill(Lanes *a, double x) { EACH_PART a->part[i] = vec_all(x); }

/* a = b */
PRIMITIVE void lanes_copy(Lanes *a, const Lanes *b) {
    vec parts[LANES / WIDTH]; /* a direct loop is compiled to a call of memmove */
    EACH_PART parts[i] = b->part[i];
    EACH_PART a->part[i] = parts[i];
}

/* a = b * x */
PRIMITIVE void lanes_scale(Lanes *a, const Lanes *b, double x) {
    EACH_PART a->part[i] = vec_mul(b->part[i], vec_all(x));
}

/* a = b * c */
PRIMITIVE void lanes_multiply(Lanes *a, const Lanes *b, const Lanes *c) {
    EACH_PART a->part[i] = vec_mul(b->part[i], c->part[i]);
}

/* a += b */
PRIMITIVE void lanes_add_all(Lanes *a, const Lanes *b) {
    EACH_PART a->part[i] = vec_add(a->part[i], b->part[i]);
}

/* a = b / c in the lanes of the mask, and 0 in the others */
PRIMITIVE void lanes_divide(Lanes *a, const Lanes *b, const Lanes *c, Mask mask) {
    EACH_PART a->part[i] = vec_choose(PART_OF(mask), vec_div(b->part[i], c->part[i]), vec_all(0));
}

/* a += b, in the lanes of the mask */
PRIMITIVE void lanes_add(Lanes *a, const Lanes *b, Mask mask) {
    EACH_PART a->part[i] = vec_add_where(PART_OF(mask), a->part[i], b->part[i]);
}

/* a += b * c, in the lanes of the mask */
PRIMITIVE void lanes_add_product(Lanes *a, const Lanes *b, const Lanes *c, Mask mask) {
    EACH_PART a->part[i] = vec_add_where(PART_OF(mask), a->part[i], vec_mul(b->part[i], c->part[i]));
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
    EACH_PART {
        vec sum = vec_add(a->part[i], vec_all(x));
        b->part[i] = vec_choose(PART_OF(mask), sum, b->part[i]);
        least = vec_min(least, vec_choose(PART_OF(mask), sum, vec_all(INFINITY)));
    }
    return vec_least(least);
}

/* a = min(a, b + x) */
PRIMITIVE void lanes_lower(Lanes *a, const Lanes *b, double x) {
    EACH_PART a->part[i] = vec_min(a->part[i], vec_add(b->part[i], vec_all(x)));
}

/* a = b, which is nowhere larger; returns whether a changed */
PRIMITIVE int lanes_replace(Lanes *a, const Lanes *b) {
    Mask changed = 0;
    EACH_PART {
        changed |= vec_less(b->part[i], a->part[i]);
        a->part[i] = b->part[i];
    }
    return changed != 0;
}

/* The least lane */
PRIMITIVE double lanes_least(const Lanes *a) {
    vec least = a->part[0];
    EACH_PART least = vec_min(least, a->part[i]);
    return vec_least(least);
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
    UNROLLED for (int level = 1; level <= 5; level++)
        for (int j = 0; j < LANES >> level; j++) values[j] += values[j + (LANES >> level)];
    return values[0];
}

/* Counts16: a path count for each lane, all in one cache line. They stop at MAX_COUNT16. */
typedef struct { uint16_t x[LANES]; } Counts16;
#define MAX_COUNT16 32767

/* a += b, in the lanes of the mask */
PRIMITIVE void counts16_add(Counts16 *__restrict a, const Counts16 *__restrict b, Mask mask) {
#if defined(LANES_AVX2) || defined(LANES_AVX512)
    __m256i bit = _mm256_setr_epi16(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, -32768);
    UNROLLED for (int i = 0; i < 2; i++) {
        __m256i chosen = _mm256_cmpeq_epi16(_mm256_and_si256(_mm256_set1_epi16((short)(mask >> 16 * i)), bit), bit);
        __m256i more = _mm256_and_si256(chosen, _mm256_loadu_si256((const __m256i *)b + i));
        _mm256_storeu_si256((__m256i *)a + i, _mm256_adds_epi16(_mm256_loadu_si256((__m256i *)a + i), more));
    }
#else
    static const uint16_t bit[] = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    for (int half = 0; half < LANES; half += 16) {
        uint16_t chosen = (uint16_t)(mask >> half);
        for (int i = 0; i < 16; i++) {
            uint16_t sum = a->x[half + i] + (b->x[half + i] & -((chosen & bit[i]) != 0));
            a->x[half + i] = (sum | -(sum >> 15)) & MAX_COUNT16;
        }
    }
#endif
}

/* a = b; returns the largest */
PRIMITIVE int lanes_from_counts16(Lanes *__restrict a, const Counts16 *__restrict b) {
    int16_t most = 0;
    for (int i = 0; i < LANES; i++) most = (int16_t)b->x[i] > most ? (int16_t)b->x[i] : most;
    for (int i = 0; i < LANES; i++) ((double *)a)[i] = (int16_t)b->x[i];
    return most;
}

/* a[i][j] = b[j][i] = (a[i][j] + b[j][i]) * factor, for two STRIP x STRIP squares */
PRIMITIVE void add_squares(double *a, size_t a_stride, double *b, size_t b_stride, double factor) {
    UNROLLED for (int i = 0; i < STRIP; i += WIDTH) UNROLLED for (int j = 0; j < STRIP; j += WIDTH) {
        vec square[WIDTH], own;
        EACH_LINE memcpy(&square[k], b + (j + k) * b_stride + i, sizeof(vec));
        vec_transpose(square);
        EACH_LINE {
            memcpy(&own, a + (i + k) * a_stride + j, sizeof(vec));
            square[k] = vec_mul(vec_add(own, square[k]), vec_all(factor));
            memcpy(a + (i + k) * a_stride + j, &square[k], sizeof(vec));
        }
        vec_transpose(square);
        EACH_LINE memcpy(b + (j + k) * b_stride + i, &square[k], sizeof(vec));
    }
}

/* Depths: a small whole number for each lane, all in one cache line. */
typedef struct { int16_t x[LANES]; } Depths;
#define NO_DEPTH 32766 /* above every real depth, with room to add 1 */

PRIMITIVE void depths_fill(Depths *a, int16_t x) { for (int i = 0; i < LANES; i++) a->x[i] = x; }

#if defined(LANES_AVX512)
#define LOAD(a) _mm512_loadu_si512(a)
/* a = b + 1 */
PRIMITIVE void depths_next(Depths *a, const Depths *b) { _mm512_storeu_si512(a, _mm512_add_epi16(LOAD(b), _mm512_set1_epi16(1))); }
/* The lanes where a == b */
PRIMITIVE Mask depths_equal(const Depths *a, const Depths *b) { return _mm512_cmpeq_epi16_mask(LOAD(a), LOAD(b)); }
/* a = min(a, b); returns whether a changed */
PRIMITIVE int depths_lower(Depths *a, const Depths *b) {
    __m512i old = LOAD(a);
    _mm512_storeu_si512(a, _mm512_min_epi16(old, LOAD(b)));
    return _mm512_cmplt_epi16_mask(LOAD(b), old) != 0;
}
#else
PRIMITIVE void depths_next(Depths *a, const Depths *b) { for (int i = 0; i < LANES; i++) a->x[i] = b->x[i] + 1; }
PRIMITIVE int depths_lower(Depths *__restrict a, const Depths *__restrict b) {
    int16_t change = 0;
    for (int i = 0; i < LANES; i++) {
        int16_t least = a->x[i] < b->x[i] ? a->x[i] : b->x[i];
        change |= least ^ a->x[i];
        a->x[i] = least;
    }
    return change != 0;
}
PRIMITIVE Mask depths_equal(const Depths *a, const Depths *b) {
#if defined(LANES_AVX2)
#define SAME(i) _mm256_cmpeq_epi16(_mm256_loadu_si256((const __m256i *)a + i), _mm256_loadu_si256((const __m256i *)b + i))
    return (Mask)_mm256_movemask_epi8(_mm256_permute4x64_epi64(_mm256_packs_epi16(SAME(0), SAME(1)), 0xD8));
#else
    static const uint16_t bit[] = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    uint16_t low = 0, high = 0;
    for (int i = 0; i < 16; i++) {
        low |= -(a->x[i] == b->x[i]) & bit[i];
        high |= -(a->x[i + 16] == b->x[i + 16]) & bit[i];
    }
    return low | (Mask)high << 16;
#endif
}
#endif

#endif
