{#- What scans and sweeps share. The intrinsics, and the 16 weights, are for the `BLOCK_BYTES` of
    src/back/search.rs, which also explains blocks and marks. -#}
{%- if unit.searches_by_blocks() || !unit.sweeps().is_empty() %}

#if defined(__GNUC__) && (defined(__SSE2__) || (defined(__ARM_NEON) && defined(__AARCH64EL__)))
#define BLOCKS 1
typedef number block __attribute__((vector_size({{ BLOCK_BYTES }})));

static inline block load(const number *p) {
    block cells;
    memcpy(&cells, p, sizeof cells);
    return cells;
}

// The block of cells at `p`, with all bits set in those that are `wanted`, and none in the others.
static inline block compare(const number *p, number wanted) { return (block)(load(p) == wanted); }

// One bit for each byte of a comparison.
#if defined(__SSE2__)
#include <emmintrin.h>
static inline uint64_t marks(block found) { return (uint16_t)_mm_movemask_epi8((__m128i)found); }
#else
#include <arm_neon.h>
static inline uint64_t marks(block found) {
    static const uint8_t weights[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const uint8x16_t bits = vandq_u8((uint8x16_t)found, vld1q_u8(weights));
    return vaddv_u8(vget_low_u8(bits)) | (uint64_t)vaddv_u8(vget_high_u8(bits)) << 8;
}
#endif
#endif
{%- endif %}
