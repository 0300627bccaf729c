// One bit for each of the 16 bytes at `bytes`, set where the byte is zero.
#if defined(__SSE2__)
#include <emmintrin.h>
static inline uint32_t zero_bytes(const unsigned char *bytes) {
    const __m128i block = _mm_loadu_si128((const __m128i *)(const void *)bytes);
    return (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(block, _mm_setzero_si128()));
}
#elif defined(__ARM_NEON) && defined(__aarch64__)
#include <arm_neon.h>
static inline uint32_t zero_bytes(const unsigned char *bytes) {
    static const uint8_t weights[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const uint8x16_t bits = vandq_u8(vceqzq_u8(vld1q_u8(bytes)), vld1q_u8(weights));
    return vaddv_u8(vget_low_u8(bits)) | (uint32_t)vaddv_u8(vget_high_u8(bits)) << 8;
}
#else
static inline uint32_t zero_bytes(const unsigned char *bytes) {
    const uint64_t low_bits = UINT64_C(0x7F7F7F7F7F7F7F7F);
    uint32_t found = 0;
    for (int half = 0; half < 16; half += 8) {
        uint64_t word = 0;
        for (int i = 0; i < 8; i++) word |= (uint64_t)bytes[half + i] << 8 * i;
        // Only a zero byte keeps its top bit; the product gathers those bits.
        word = ~(((word & low_bits) + low_bits) | word | low_bits);
        found |= (uint32_t)((word >> 7) * UINT64_C(0x0102040810204080) >> 56) << half;
    }
    return found;
}
#endif

// For the 32 bytes at `p`, the bit of each cell's first byte is set if the cell is zero.
static inline uint32_t zero_cells(const number *p) {
    const unsigned char *bytes = (const unsigned char *)p;
    uint32_t found = zero_bytes(bytes) | zero_bytes(bytes + 16) << 16;
    for (size_t width = 1; width < sizeof(number); width *= 2) found &= found >> width;
    return found;
}
{%- for scan in scans %}
{%- let name = self::scan_name(scan.stride) %}
{%- let sign = scan.sign() %}

static NOINLINE number *{{ name }}_far(number *p) {
    uint32_t found;
    while (!(found = zero_cells(p{% if scan.before > 0 %} - {{ scan.before }}{% endif %}) & {{ scan.mask }}u)) p {{ sign }}= {{ scan.advance }};
#if defined(__GNUC__)
    return p {{ sign }} __builtin_{% if scan.before > 0 %}clz{% else %}ctz{% endif %}(found) / sizeof(number);
#else
    while (p[0]) p {{ sign }}= {{ scan.stride.abs() }};
    return p;
#endif
}

// Most scans are short, and are over before vectors would pay.
static {% if unit.is_large %}NOINLINE{% else %}inline{% endif %} number *{{ name }}(number *p, long line, long column) {
    p = !p[0] ? p
    {%- for step in 1..6 %}
        : !p[{{ step * scan.stride }}] ? p {{ sign }} {{ step * scan.stride.abs() }}
    {%- endfor %}
        : {{ name }}_far(p {{ sign }} {{ 6 * scan.stride.abs() }});
    return RARELY({% if scan.before > 0 %}p < leftmost{% else %}p > rightmost{% endif %}) ? reach(p, 0, line, column) : p;
}
{%- endfor %}
