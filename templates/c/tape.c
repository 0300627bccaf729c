{% let inset %}{% if unit.tape.ring.is_some() %} + {{ unit.tape.reach }}{% endif %}{% endlet -%}
{% if unit.tape.ring.is_some() -%}
// The ring lies between two margins. From `leftmost` to `rightmost`, the pointer is so far from its
// ends that the program can use the cells around it.
{% else -%}
// The pointer has reached the cells from `leftmost` to `rightmost`. At least MARGIN more lie on each
// side, which is enough for the program to run from one check of the pointer to the next.
{% endif -%}
enum { MARGIN = {{ unit.tape.margin }} };
static number *tape, *leftmost, *rightmost{% if unit.needs(Helper::Detour) %}, *origin{% endif %};
static ptrdiff_t tape_length = MARGIN + {{ unit.tape.length }} + MARGIN;

static number *start_tape(void) {
    tape = (number *)calloc((size_t)tape_length, sizeof(number));
    check(tape != NULL, "make the tape");
    leftmost = {% if unit.needs(Helper::Detour) %}origin = {% endif %}tape + MARGIN{{ inset }};
    rightmost = tape + tape_length - (MARGIN{{ inset }}) - 1;
    {%- if !unit.tape.rows.is_empty() %}
    static const number precomputed[] = {
        {%- for row in unit.tape.rows %}
        {{ row }},
        {%- endfor %}
    };
    memcpy(leftmost, precomputed, sizeof precomputed);
    {%- endif %}
    return tape + MARGIN + {{ unit.tape.pointer }};
}
{%- if unit.needs(Helper::Growth) && unit.tape.ring.is_some() %}

static void reverse(number *first, number *end) {
    for (; first < --end; first++) {
        const number swapped = *first;
        *first = *end;
        *end = swapped;
    }
}

// Moves the pointer by `distance`, and turns the ring so that it is in the middle.
static NOINLINE number *reach(number *p, long distance, const char *at) {
    const int64_t size = {{ unit.tape.length }};
    number *const ring = tape + MARGIN, *const middle = ring + size / 2;
    const int64_t turn = (((int64_t)(p - middle) + distance) % size + size) % size;
    reverse(ring, ring + turn);
    reverse(ring + turn, ring + size);
    reverse(ring, ring + size);
    (void)at;
    return middle;
}
{%- else if unit.needs(Helper::Growth) %}

// Moves the pointer by `distance`, and grows the tape to hold it.
static NOINLINE number *reach(number *p, long distance, const char *at) {
    const int64_t limit = {{ unit.tape.limit }}, target = (int64_t)(p - tape) + distance;
    {%- if unit.tape.ends_on_the_left %}
    if (target < leftmost - tape) fail({{ unit.faults.left_of_first_cell|join(", ") }}, at);
    {%- endif %}
    const int64_t low = target < leftmost - tape ? target : leftmost - tape;
    const int64_t high = target > rightmost - tape ? target : rightmost - tape;
    const int64_t span = high - low + 1;
    if (span > limit) {
        fail({{ unit.faults.tape_limit|join(",\n             ") }}, at);
    }
    const int64_t spare = span < limit - span ? span : limit - span;
    const int64_t left = low < MARGIN ? MARGIN - low + spare : 0;
    const int64_t right = high + MARGIN >= tape_length ? high + MARGIN + 1 - tape_length + spare : 0;
    if (left || right) {
        const int64_t length = left + tape_length + right;
        number *grown = length <= PTRDIFF_MAX / 8 ? (number *)calloc((size_t)length, sizeof(number)) : NULL;
        if (!grown) {
            fail({{ unit.faults.tape_memory|join(",\n                 ") }}, at);
        }
        memcpy(grown + left, tape, (size_t)tape_length * sizeof(number));
        {%- if unit.needs(Helper::Detour) %}
        origin = grown + left + (origin - tape);
        {%- endif %}
        free(tape);
        tape = grown;
        tape_length = (ptrdiff_t)length;
    }
    leftmost = tape + (left + low);
    rightmost = tape + (left + high);
    return tape + (left + target);
}
{%- endif %}
