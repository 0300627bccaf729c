{#- The two tests that guard a ferry, which src/back/walks/ferry.rs explains. -#}
{%- if unit.needs(Helper::Ferry) %}

// `count`, if so many strides are worth taking at once and end on a cell that has been reached, or 0.
static inline number ferry_rounds(const number *p, int stride, number count) {
    // With a count that it knows, gcc would warn about strides that are never taken.
    const volatile number hidden = count;
    const uint64_t rounds = hidden;
    const ptrdiff_t room = stride > 0 ? (rightmost - p) / stride : (leftmost - p) / stride;
    return rounds >= {{ FEWEST_FERRY_ROUNDS }} && room > 0 && rounds <= (uint64_t)room ? (number)rounds : 0;
}
{%- endif %}
{%- if unit.needs(Helper::Blank) %}

static inline int is_blank(const number *p, int stride, size_t count) {
    if (stride == 1 || stride == -1) {
        const number *first = stride > 0 ? p : p - (count - 1);
        return !first[0] && memcmp(first, first + 1, (count - 1) * sizeof(number)) == 0;
    }
    number any = 0;
    for (size_t i = 0; i < count; i++) any |= p[(ptrdiff_t)i * stride];
    return !any;
}
{%- endif %}
