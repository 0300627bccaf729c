{% if unit.tape.ring.is_some() -%}
# The ring lies between two margins. From `leftmost` to `rightmost`, the pointer is so far from its
# ends that the program can use the cells around it.
{% else -%}
# The pointer has reached the cells from `leftmost` to `rightmost`. At least MARGIN more lie on each
# side, which is enough for the program to run from one check of the pointer to the next.
{% endif -%}
MARGIN = {{ unit.tape.margin }}
tape = {% if unit.tape_is_bytes() %}bytearray{% else %}[0] * {% endif %}(MARGIN + {{ unit.tape.length }} + MARGIN)
{%- for formula in unit.tables() %}
TABLE_{{ loop.index0 }} = bytes({{ formula }} for {{ unit.table_index() }} in range(256))
{%- endfor %}
{%- if !unit.tape.rows.is_empty() %}
PRECOMPUTED = [
    {%- for row in unit.tape.rows %}
    {{ row }},
    {%- endfor %}
]
tape[MARGIN : MARGIN + len(PRECOMPUTED)] = PRECOMPUTED
{%- endif %}
{%- if unit.needs(Helper::Detour) %}
origin = 0
{%- endif %}
{%- if unit.needs(Helper::Growth) && unit.tape.ring.is_some() %}
leftmost, rightmost = MARGIN + {{ unit.tape.reach }}, len(tape) - MARGIN - 1 - {{ unit.tape.reach }}


def reach(p: int, at: str) -> int:
    """Turn the ring so that the pointer is in the middle, and return where that is."""
    ring, middle = tape[MARGIN:-MARGIN], MARGIN + {{ unit.tape.pointer }}
    turn = (p - middle) % len(ring)
    tape[MARGIN:-MARGIN] = ring[turn:] + ring[:turn]
    return middle
{%- else if unit.needs(Helper::Growth) %}
leftmost, rightmost = MARGIN, len(tape) - MARGIN - 1


def reach(p: int, at: str) -> int:
    """Grow the tape to hold the pointer, and return where that is afterwards."""
    global leftmost, rightmost{% if unit.needs(Helper::Detour) %}, origin{% endif %}
    if p < leftmost:
        {%- if unit.tape.ends_on_the_left %}
        fail({{ unit.faults.left_of_first_cell|join(", ") }}, at)
        {%- else %}
        leftmost = p
        {%- endif %}
    elif p > rightmost:
        rightmost = p
    span = rightmost - leftmost + 1
    if span > {{ unit.tape.limit }}:
        fail({{ unit.faults.tape_limit|join(",\n             ") }}, at)
    try:
        if p + MARGIN >= len(tape):
            tape.extend(bytes(p + 2 * MARGIN - len(tape)))
        elif p < MARGIN:
            more = MARGIN - p + min(span // 4, {{ unit.tape.limit }} - span)
            tape[:0] = bytes(more)
            p, leftmost, rightmost = p + more, leftmost + more, rightmost + more
            {%- if unit.needs(Helper::Detour) %}
            origin += more
            {%- endif %}
    except MemoryError:
        fail({{ unit.faults.tape_memory|join(",\n             ") }}, at)
    return p
{%- endif %}
{%- if unit.searches_for_marker() %}


def find(p: int, stride: int, wanted: int, at: str) -> int:
    """The first cell from `p` on that is `wanted`. It looks at longer and longer slices."""
    length = 32
    while wanted not in (cells := tape[p : max(p + length * stride, 0) : stride]):
        if len(cells) < length or p + length * stride < 0:
            fail({{ unit.faults.tape_limit|join(",\n                 ") }}, at)
        p += length * stride
        length *= 4
    return p + cells.index(wanted) * stride
{%- endif %}
