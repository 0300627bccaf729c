
// The helpers.
{%- if is_for_debugger %}
#else
{%- if features.has_tape %}
extern cell *tape;
extern {% if features.has_loops %}volatile {% endif %}int64_t pointer;
{%- endif %}
{%- endif %}

{{ runtime() }}
{%- if uses(TapeHelper::List) %}

{% include "readable/c/list.c" %}
{%- endif %}
{%- if uses(TapeHelper::Move) && program.ring_size().is_some() %}

// Moves the pointer round the ring.
{{ linkage() }}void move_by(int64_t distance) {
    const int64_t size = {{ program.ring_size().unwrap_or_default() }};
    pointer = (pointer + distance % size + size) % size;
}
{%- else if uses(TapeHelper::Move) %}

// Moves the pointer, and makes room for the cell that it comes to.
{{ linkage() }}void move_by(int64_t distance{% if uses(TapeHelper::TapeLimit) %}, const char *at{% endif %}) {
    static int64_t room = 1; // The number of cells on each side of the middle.
    pointer += distance;
    {%- if uses(TapeHelper::TapeLimit) %}
    {%- if ends_on_the_left() %}
    if (pointer < 0) {
        fail({{ literal(&Fault::left_of_first_cell().message) }}, {{ literal(&Fault::left_of_first_cell().hint) }}, at);
    }
    {%- endif %}

    static int64_t leftmost, rightmost;
    if (pointer < leftmost) leftmost = pointer;
    if (pointer > rightmost) rightmost = pointer;
    if ((uint64_t)(rightmost - leftmost) >= {{ tape_limit() }}u) {
        fail({{ literal(&tape_fault().message) }},
             {{ literal(&tape_fault().hint) }}, at);
    }
{% endif %}
    while (pointer < -room || pointer >= room) {
        cell *larger = (cell *)calloc(room, 4 * sizeof(cell));
        {%- if uses(TapeHelper::TapeLimit) %}
        if (larger == NULL) {
            fail({{ literal(&Fault::tape_memory().message) }},
                 {{ literal(&Fault::tape_memory().hint) }}, at);
        }
        {%- else %}
        check(larger != NULL, "make the tape");
        {%- endif %}
        memcpy(larger + room, tape - room, 2 * room * sizeof(cell));
        if (room > 1) free(tape - room);
        room *= 2;
        tape = larger + room;
    }
}
{%- endif %}
{%- if uses(TapeHelper::AddAt) %}

// Adds to the cell that is `offset` cells to the right of the pointer.
{{ linkage() }}void add_at(int64_t offset, uint64_t amount{% if uses(TapeHelper::TapeLimit) %}, const char *at{% endif %}) {
    if (amount == 0) return;
    move_by(offset{% if uses(TapeHelper::TapeLimit) %}, at{% endif %});
    tape[pointer] += amount;
    move_by(-offset{% if uses(TapeHelper::TapeLimit) %}, at{% endif %});
}
{%- endif %}
{%- if uses(TapeHelper::CheckedSum) %}
{%- let faults = overflow_faults() %}

// A sum that must fit a cell without wrapping.
{{ linkage() }}cell checked_sum(cell value, int64_t amount, const char *at) {
    const char *hint = {{ literal(&faults.too_low.hint) }};
    const uint64_t below = value, above = UINT{{ features.bits() }}_MAX - below;
    if (amount < 0 && (uint64_t)-amount > below) fail({{ literal(&faults.too_low.message) }}, hint, at);
    if (amount > 0 && (uint64_t)amount > above) fail({{ literal(&faults.too_high.message) }}, hint, at);
    return (cell)(below + (uint64_t)amount);
}
{%- endif %}
{% if is_for_debugger %}
// The program itself is `main`, so that a debugger starts there.
void prepare(void) {
    start_io();
    atexit(flush_output);
}
#endif
{%- else %}
int main(void) {
    start_io();
    run();
    flush_output();
    return 0;
}
{%- endif %}
