{%- if unit.needs(Helper::Ferry) %}

// Whether so many strides are worth taking at once, and end on a cell that has been reached.
static inline int can_leap(const number *p, int stride, uint64_t rounds) {
    const ptrdiff_t room = stride > 0 ? (rightmost - p) / stride : (leftmost - p) / stride;
    return rounds >= 3 && room > 0 && rounds <= (uint64_t)room;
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
