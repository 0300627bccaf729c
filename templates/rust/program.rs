{#- What a function is handed: the names alone for a call, or with their types for its head. -#}
{%- macro handed(uses, with_types) -%}
    {%- if uses.pointer %}{% if with_types %}tape: &mut Tape, mut p: usize{% else %}tape, p{% endif %}
    {%- else if uses.cells %}c{% if with_types %}: &mut Window{% endif %}
    {%- endif %}
    {%- if uses.variables %}{% if uses.pointer || uses.cells %}, {% endif %}v{% if with_types %}: &mut Variables{% endif %}{% endif -%}
{%- endmacro -%}
{% for line in unit.header -%}
// {{ line }}
{% endfor -%}
// Build it with: rustc -O program.rs

{% let has_variables = !unit.variables.is_empty() || !unit.flags.is_empty() -%}
{% let has_numbers = unit.needs(Helper::Tape) || !unit.variables.is_empty() -%}
{% let uses = unit.main.uses -%}
#![forbid(unsafe_code)]
{%- if unit.wraps && has_numbers %}

use std::num::Wrapping as W;
{%- endif %}

fn main() {
    {%- if uses.pointer || uses.cells %}
    let (tape, p) = (&mut Tape::new(), Tape::START);
    {%- endif %}
    {%- if uses.cells && !uses.pointer %}
    let c = window(&mut tape.cells, p);
    {%- endif %}
    {%- if uses.variables %}
    let v = &mut Variables::default();
    {%- endif %}
    {{ unit.main.name }}({{ handed(uses, false) }});
    flush_output();
}
{#- `Site::OfCaller` in src/back/lines.rs names the parameter `at`. -#}
{%- for function in unit.all_functions() %}
{{ "" }}
{%- if !loop.last %}
#[inline(never)]
{%- endif %}
{%- if self::has_endless_loop(function) %}
#[allow(unreachable_code)]
{%- endif %}
{%- if self::has_locals(function) && !function.uses.pointer %}
#[allow(unused_mut, unused_assignments)] // Every cell is loaded, whatever the loop does with it.
{%- endif %}
{%- if function.uses.pointer %}
#[allow(unused_assignments, unused_variables, unused_mut)] // Not every window is looked through.
{%- endif %}
fn {{ function.name }}({{ handed(function.uses, true) }}{% if function.uses.site %}, at: &str{% endif %}){% if function.uses.pointer %} -> usize{% endif %} {
{%- if function.uses.pointer && function.uses.cells %}
    let mut t = &mut tape.cells[..];
    let mut c = window(t, p);
{%- endif %}
{%- include "rust/statements.rs" %}
{%- if function.uses.pointer %}
    p
{%- endif %}
}
{%- endfor %}
{%- if unit.needs(Helper::Guess) %}

/// A call tells the compiler that the code around it seldom runs.
#[cold]
fn rarely() {}
{%- endif %}
{%- if has_variables %}

#[derive(Default)]
#[allow(dead_code)] // A program need not read all that it stores.
struct Variables {
    {%- for name in unit.variables %}
    {{ name }}: Number,
    {%- endfor %}
    {%- for name in unit.flags %}
    {{ name }}: u32,
    {%- endfor %}
}
{%- endif %}
{%- if unit.has_big_integers %}

{% include "rust/big.rs" %}
{%- else if has_numbers %}

type Number = {% if unit.wraps %}W<u{{ unit.bits }}>{% else %}i64{% endif %};
{%- include "rust/operators.rs" %}
{%- endif %}
{%- if unit.needs(Helper::Tape) %}

{% include "rust/tape.rs" %}
{%- endif %}
{#- The fields of an entry are those of `PrintedCell` in src/back/lines.rs, at the same widths. -#}
{%- if unit.needs(Helper::PrintCells) %}

/// Each entry prints the cell at an offset plus an amount, so many times.
#[inline(never)]
fn print_cells(c: &Window, table: &[(isize, u8, u8)]) {
    for &(offset, amount, times) in table {
        let value = c[P.wrapping_add_signed(offset)].0.wrapping_add(amount.into());
        (0..times).for_each(|_| print_byte(value));
    }
}
{%- endif %}

{{ unit.runtime() }}

