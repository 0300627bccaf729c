// The {{ language() }} program {{ quote::comment(origin.source.name()) }}, {{ manner() }}.
//
// Made by esox with {{ header::options(origin.options) }}. Build it with: cc -std=c11 -O2 FILE.c

#include <stdint.h>
{% let volatile -%}{% if features.has_loops %}volatile {% endif %}{%- endlet -%}
{% if features.has_cells() || !c_variables().is_empty() %}
{% if features.has_loops -%}
// Without `volatile`, a compiler may assume that every loop comes to an end.
{% endif -%}
{% endif -%}
{% if features.has_cells() -%}
typedef uint{{ features.bits() }}_t cell;{% if cells_wrap() %} // It wraps around.{% endif %}
{% endif -%}
{% if is_for_debugger -%}
// This file is compiled twice. With HELPERS defined it gives the helpers, which get no debugging
// information, so that a debugger steps over them.
#ifndef HELPERS
void prepare(void);
{% endif -%}
{% if features.has_tape -%}
{% if let Some(size) = program.ring_size() -%}
static cell ring[{{ size }}];
{{ linkage() }}cell *tape = ring;
{% else -%}
static cell first_cells[2];
{{ linkage() }}cell *tape = first_cells + 1; // The middle, so that `pointer` can be negative.
{% endif -%}
{{ linkage() }}{{ volatile }}int64_t pointer;
{% else if !c_variables().is_empty() -%}
{{ linkage() }}{{ volatile }}{{ c_register_type() }} {{ c_variables()|join(", ") }};
{% endif -%}
{% if let Some(usage) = features.usage -%}
{% if features.has_state() && (usage.has_pointer || !usage.names.is_empty()) %}
// The variables, which the parts of the program share.
static {{ volatile }}struct {
    {%- for name in usage.names %}
    cell {{ name }};
    {%- endfor %}
    {%- if usage.has_pointer %}
    int64_t pointer;
    {%- endif %}
} state;
{% endif -%}
{% endif -%}
{% for name in features.flags -%}
static int {{ name }};
{% endfor -%}
{% if features.parts > 0 || !helpers.is_empty() %}
{% endif -%}
{% for part in 1..=features.parts -%}
static void part_{{ part }}(void);
{% endfor -%}
{% if uses(TapeHelper::List) -%}
{{ linkage() }}cell *cell_at(int64_t index);
#define TAPE(index) (*cell_at(index))
{% if uses(TapeHelper::TapeLimit) -%}
{{ linkage() }}void check_tape_size(const char *at);
{% endif -%}
{% endif -%}
{% if uses(TapeHelper::Move) -%}
{{ linkage() }}void move_by(int64_t distance{% if uses(TapeHelper::TapeLimit) %}, const char *at{% endif %});
{% endif -%}
{% if uses(TapeHelper::AddAt) -%}
{{ linkage() }}void add_at(int64_t offset, uint64_t amount{% if uses(TapeHelper::TapeLimit) %}, const char *at{% endif %});
{% endif -%}
{% if uses(TapeHelper::CheckedSum) -%}
{{ linkage() }}cell checked_sum(cell value, int64_t amount, const char *at);
{% endif -%}
{{ runtime().declarations()? }}
// The program.
