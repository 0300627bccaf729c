// The {{ language() }} program {{ quote::comment(origin.source.name()) }}, {{ manner() }}.
//
// Made by esox with {{ header::options(origin.options) }}. Build it with: cc -std=c11 -O2 FILE.c

#include <stdint.h>
{% let volatile -%}{% if profile.has_loops %}volatile {% endif %}{%- endlet -%}
{% if profile.has_cells() || !c_variables().is_empty() %}
{% if profile.has_loops -%}
// Without `volatile`, a compiler may assume that every loop comes to an end.
{% endif -%}
{% endif -%}
{% if profile.has_cells() -%}
typedef uint{{ profile.bits() }}_t cell; // It wraps around.
{% endif -%}
{% if is_for_debugger -%}
// This file is compiled twice. With HELPERS defined it gives the helpers, which get no debugging
// information, so that a debugger steps over them.
#ifndef HELPERS
void prepare(void);
{% endif -%}
{% if profile.has_tape -%}
static cell first_cells[2];
{{ linkage() }}cell *tape = first_cells + 1; // The middle, so that `pointer` can be negative.
{{ linkage() }}{{ volatile }}int64_t pointer;
{% else if !c_variables().is_empty() -%}
{{ linkage() }}{{ volatile }}{{ c_register_type() }} {{ c_variables()|join(", ") }};
{% endif -%}
{% if let Some(usage) = profile.usage -%}
{% if profile.has_state() && (usage.has_pointer || !usage.names.is_empty()) %}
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
{% for name in profile.flags -%}
static int {{ name }};
{% endfor -%}
{% if profile.parts > 0 || !helpers.is_empty() %}
{% endif -%}
{% for part in 1..=profile.parts -%}
static void part_{{ part }}(void);
{% endfor -%}
{% if uses(Helper::List) -%}
{{ linkage() }}cell *cell_at(int64_t index);
#define TAPE(index) (*cell_at(index))
{% if uses(Helper::TapeLimit) -%}
{{ linkage() }}void check_tape_size(const char *at);
{% endif -%}
{% endif -%}
{% if uses(Helper::Move) -%}
{{ linkage() }}void move_by(int64_t distance{{ c_place_if(Helper::TapeLimit) }});
{% endif -%}
{% if uses(Helper::AddAt) -%}
{{ linkage() }}void add_at(int64_t offset, uint64_t amount{{ c_place_if(Helper::TapeLimit) }});
{% endif -%}
{% if uses(Helper::ReadByte) -%}
{{ linkage() }}cell read_byte({% if profile.keeps_cell_at_end_of_input %}cell otherwise{% else %}void{% endif %});
{% endif -%}
{% if uses(Helper::ReadCharacters) -%}
{{ linkage() }}void read_two_characters(void);
{% endif -%}
{% if uses(Helper::PrintByte) -%}
{{ linkage() }}void print_byte(unsigned char byte);
{% endif -%}
{% if uses(Helper::PrintCharacter) -%}
{{ linkage() }}void print_character(int64_t code{{ c_place_if(Helper::CharacterRange) }});
{% endif -%}
{% if uses(Helper::Hang) -%}
{{ linkage() }}void wait_for_ever(void);
{% endif -%}
{% if uses(Helper::Exit) -%}
{{ linkage() }}void finish(void);
{% endif -%}
{% if uses(Helper::Fail) -%}
{{ linkage() }}void fail(const char *message, const char *hint, const char *at);
{% endif %}
// The program.
