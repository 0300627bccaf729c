{#- Two functions for each scan: one for the first few cells, and one for the rest of the way.
    That takes four blocks at a time, and packs their marks into 64 bits, the nearest block where the
    search for a set bit starts. The shifts and the multiplier give 16 bits to each block, which is
    the `BLOCK_BYTES` of src/back/search.rs. -#}
{%- for search in unit.searches %}
{%- let sign = search.sign() %}
{%- let step = search.stride.abs() %}
{%- let is_left = search.is_leftward() %}
{%- let wanted = search.wanted|fmt("{}u") %}
{%- let goes_on %}
    {%- if search.wanted != 0 %} p {% if is_left %}>{% else %}<{% endif %} end{% endif %}
{%- endlet %}

static NOINLINE number *{{ search.name }}_far(number *p{% if search.wanted != 0 %}, const char *at{% endif %}) {
    {%- if search.wanted != 0 %}
    const number *const end = tape + {% if is_left %}{{ BLANK_END }}{% else %}tape_length - {{ BLANK_END }}{% endif %};
    {%- endif %}
    {%- if let Some(lanes) = search.lanes %}
#if defined(BLOCKS)
    for (;{{ goes_on }}; p {{ sign }}= {{ 4 * lanes.advance }}) {
        {%- for index in 0..4 %}
        const block found{{ index }} = compare(p {{ sign }} {{ lanes.before + index * lanes.advance }}, {{ wanted }});
        {%- endfor %}
        if (!(marks(found0 | found1 | found2 | found3) & {{ lanes.byte_mask() }})) continue;
        {%- if is_left %}
        const uint64_t found = marks(found0) << 48 | marks(found1) << 32 | marks(found2) << 16 | marks(found3);
        {%- else %}
        const uint64_t found = marks(found0) | marks(found1) << 16 | marks(found2) << 32 | marks(found3) << 48;
        {%- endif %}
        const size_t byte = (size_t)__builtin_{% if is_left %}clzll{% else %}ctzll{% endif %}(found & {{ lanes.byte_mask() }} * UINT64_C(0x0001000100010001));
        return p {{ sign }} (byte / {{ BLOCK_BYTES }} * {{ lanes.advance }} + byte % {{ BLOCK_BYTES }} / sizeof(number));
    }
#else
    {%- endif %}
    for (;{{ goes_on }}; p {{ sign }}= {{ step }}) if (p[0] == {{ wanted }}) return p;
    {%- if search.lanes.is_some() %}
#endif
    {%- endif %}
    {%- if search.wanted != 0 %}
    fail({{ unit.faults.tape_limit|join(",\n         ") }}, at);
    {%- endif %}
}

// Most scans are short, and are over before a call would pay.
static {% if unit.is_large %}NOINLINE{% else %}inline{% endif %} number *{{ search.name }}(number *p, const char *at) {
    p = p[0] == {{ wanted }} ? p
    {%- for round in 1..5 %}
        : p[{{ round * search.stride }}] == {{ wanted }} ? p {{ sign }} {{ round * step }}
    {%- endfor %}
        : {{ search.name }}_far(p {{ sign }} {{ 5 * step }}{% if search.wanted != 0 %}, at{% endif %});
    return RARELY({% if is_left %}p < leftmost{% else %}p > rightmost{% endif %}) ? reach(p, 0, at) : p;
}
{%- endfor %}
