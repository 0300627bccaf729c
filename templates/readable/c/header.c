// The {{ language() }} program {{ quote::comment(origin.source.name()) }}, step by step.
//
// Made by esox with {{ header::options(origin.options) }}. Build it with: cc -std=c11 -O2 FILE.c

#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
{% let volatile -%}{% if profile.has_loops %}volatile {% endif %}{%- endlet -%}
{% if profile.has_tape || !c_variables().is_empty() %}
{% if profile.has_loops -%}
// Without `volatile`, a compiler may assume that every loop comes to an end.
{% endif -%}
{% endif -%}
{% if profile.has_tape -%}
static {{ volatile }}int64_t pointer;

typedef uint{{ profile.bits() }}_t cell; // It wraps around.
static cell first_cells[2];
static cell *tape = first_cells + 1; // The middle, so that `pointer` can be negative.
{% else if !c_variables().is_empty() -%}
static {{ volatile }}{% if profile.arithmetic.is_wrapping() %}u{% endif %}int{{ profile.bits() }}_t {{ c_variables()|join(", ") }};
{% endif -%}
{% for name in profile.flags -%}
static int {{ name }};
{% endfor -%}
{% if profile.parts > 0 || !helpers.is_empty() %}
{% endif -%}
{% for part in 1..=profile.parts -%}
static void part_{{ part }}(void);
{% endfor -%}
{% if uses(Helper::Move) -%}
static void move_by(int64_t distance);
{% endif -%}
{% if uses(Helper::AddAt) -%}
static void add_at(int64_t offset, uint64_t amount);
{% endif -%}
{% if uses(Helper::ReadByte) -%}
static cell read_byte({% if profile.keeps_cell_at_end_of_input %}cell otherwise{% else %}void{% endif %});
{% endif -%}
{% if uses(Helper::ReadCharacters) -%}
static void read_two_characters(void);
{% endif -%}
{% if uses(Helper::PrintByte) -%}
static void print_byte(unsigned char byte);
{% endif -%}
{% if uses(Helper::PrintCharacter) -%}
static void print_character(int64_t code);
{% endif -%}
{% if uses(Helper::Hang) -%}
static void wait_for_ever(void);
{% endif -%}
{% if uses(Helper::Exit) -%}
static void finish(void);
{% endif -%}
{% if uses(Helper::Fail) -%}
static void fail(const char *message, const char *hint);

// A call that can fail notes its line, so that the error can name its place in the source.
static long current_line;
{% for name in c_checked_calls() -%}
#define {{ name }}(...) (current_line = __LINE__, {{ name }}(__VA_ARGS__))
{% endfor -%}
{% endif %}
// The program.
