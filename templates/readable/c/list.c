{% if uses(TapeHelper::TapeLimit) -%}
static int64_t leftmost, rightmost;

{% endif -%}
// The tape starts as zeros, and grows both ways in blocks that double in size. None ever moves, so
// a statement may use several cells.
{{ linkage() }}cell *cell_at(int64_t index) {
    static cell *blocks[2][48];
    cell **block = blocks[index < 0];
    size_t offset = index < 0 ? -index - 1 : index, size = 65536;
    for (; offset >= size; offset -= size, size *= 2) block++;
    if (*block == NULL) *block = (cell *)calloc(size, sizeof(cell));
    check(*block != NULL, "make the tape");
    {%- if uses(TapeHelper::TapeLimit) %}
    if (index < leftmost) leftmost = index;
    if (index > rightmost) rightmost = index;
    {%- endif %}
    return *block + offset;
}
{%- if uses(TapeHelper::TapeLimit) %}

// Stops a loop that goes on and on along the tape.
{{ linkage() }}void check_tape_size(const char *at) {
    if ((uint64_t)(rightmost - leftmost) >= {{ longest_list() }}u) {
        fail({{ literal(&tape_fault().message) }},
             {{ literal(&tape_fault().hint) }}, at);
    }
}
{%- endif %}
