{% for line in unit.header -%}
// {{ line }}
{% endfor -%}
// Build it with: cc -O2 program.c -o program

{% include "c/platform.c" %}

{{ unit.runtime() }}
{%- if unit.has_big_integers %}

{% include "c/big.c" %}
{%- else if unit.needs(Helper::Tape) || !unit.variables.is_empty() %}

typedef {% if unit.wraps %}u{% endif %}int{{ unit.bits }}_t number;
{%- include "c/operators.c" %}
{%- endif %}
{%- if unit.runtime().has(Service::PrintText) %}

#define PRINT(text) print_bytes(text, sizeof(text) - 1)
{%- endif %}
{#- The fields of an entry are those of `PrintedCell` in src/back/lines.rs, at the same widths. -#}
{%- if unit.needs(Helper::PrintCells) %}

// Each entry prints the cell at `offset` plus `amount`, so many times. The last has no times.
struct entry { int32_t offset; unsigned char amount, times; };
static NOINLINE void print_cells(const number *p, const struct entry *entry) {
    for (; entry->times; entry++) {
        for (int i = 0; i < entry->times; i++) print_byte((unsigned char)(p[entry->offset] + entry->amount));
    }
}
{%- endif %}
{%- if unit.needs(Helper::Tape) %}

{% include "c/tape.c" %}
{%- endif %}
{%- include "c/blocks.c" %}
{%- include "c/scan.c" %}
{%- include "c/sweep.c" %}
{%- include "c/ferry.c" %}
{%- if unit.needs(Helper::Walk) %}

// Runs its body and takes a stride, until the cell is zero.
{%- if unit.is_large %}
#define WALK(stride) for (; p[0]; p += stride)
{%- else %}
#if __GNUC__ >= 8 || __clang_major__ >= 13
#define WALK(stride) _Pragma("GCC unroll 8") for (; p[0]; p += stride)
#else
#define WALK(stride) for (; p[0]; p += stride)
#endif
{%- endif %}
{%- endif %}
{%- if unit.needs(Helper::SilentLoop) %}

// C11 lets a compiler assume that a silent `while` ends. This one may really run for ever.
#define WHILE(condition) FOREVER if (!(condition)) break; else
{%- endif %}
{%- if unit.needs(Helper::Tick) %}

// Silent loops count their rounds here, so that no compiler skips ahead to an overflow.
static volatile unsigned ticks;
{%- endif %}
{%- if !unit.variables.is_empty() %}

static number {{ unit.variables|join(", ") }};
{%- endif %}
{%- if !unit.flags.is_empty() %}
static long {{ unit.flags|join(", ") }};
{%- endif %}
{#- `Site::OfCaller` in src/back/lines.rs names the parameter `at`. -#}
{%- for function in unit.all_functions() %}

static {% if !loop.last %}NOINLINE {% endif %}
{%- if function.uses.pointer %}number *{% else %}void {% endif %}{{ function.name -}}
({% if function.uses.pointer || function.uses.cells %}number *p{% else %}void{% endif %}{% if function.uses.site %}, const char *at{% endif %}) {
{%- include "c/statements.c" %}
{%- if function.uses.pointer %}
    return p;
{%- endif %}
}
{%- endfor %}

int main(void) {
    start_io();
    {{ unit.main.name }}({% if unit.needs(Helper::Tape) %}start_tape(){% endif %});
    flush_output();
    return 0;
}

