// The pointer has reached the cells from `leftmost` to `rightmost`. At least MARGIN more lie on each
// side, which is enough for the program to run from one check of the pointer to the next.
enum { MARGIN = {{ unit.tape.margin }} };
static number *tape, *leftmost, *rightmost{% if unit.needs(Helper::Detour) %}, *origin{% endif %};
static ptrdiff_t tape_length = MARGIN + {{ unit.tape.length }} + MARGIN;

static number *start_tape(void) {
    tape = calloc((size_t)tape_length, sizeof(number));
    if (!tape) {
        perror("error: cannot make the tape");
        exit(1);
    }
    leftmost = {% if unit.needs(Helper::Detour) %}origin = {% endif %}tape + MARGIN;
    rightmost = tape + tape_length - MARGIN - 1;
    {%- if !unit.tape.rows.is_empty() %}
    static const number precomputed[] = {
        {%- for row in unit.tape.rows %}
        {{ row }},
        {%- endfor %}
    };
    memcpy(leftmost, precomputed, sizeof precomputed);
    {%- endif %}
    return leftmost + {{ unit.tape.pointer }};
}
{%- if unit.needs(Helper::Growth) %}

// Moves the pointer by `distance`, and grows the tape to hold it.
static NOINLINE number *reach(number *p, long distance, long line, long column) {
    const int64_t limit = {{ unit.tape.limit }}, target = (int64_t)(p - tape) + distance;
    const int64_t low = target < leftmost - tape ? target : leftmost - tape;
    const int64_t high = target > rightmost - tape ? target : rightmost - tape;
    const int64_t span = high - low + 1;
    if (span > limit) {
        fail(line, column, {{ unit.faults.tape_limit|join(",\n             ") }});
    }
    const int64_t spare = span < limit - span ? span : limit - span;
    const int64_t left = low < MARGIN ? MARGIN - low + spare : 0;
    const int64_t right = high + MARGIN >= tape_length ? high + MARGIN + 1 - tape_length + spare : 0;
    if (left || right) {
        const int64_t length = left + tape_length + right;
        number *grown = length <= PTRDIFF_MAX / 8 ? calloc((size_t)length, sizeof(number)) : NULL;
        if (!grown) {
            fail(line, column, {{ unit.faults.tape_memory|join(",\n                 ") }});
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
