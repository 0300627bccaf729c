{%- import "python/walks.py" as walks -%}
{% for line in unit.header -%}
# {{ line }}
{% endfor -%}
# Run it with: python3 program.py

{% let names = unit.variables.iter().chain(unit.flags.iter()).copied().collect::<Vec<_>>() -%}
{% let shares_names = !unit.functions.is_empty() -%}
{% let runtime = unit.runtime() -%}
{% filter trim %}{% include "runtime/imports.py" %}{% endfilter %}
{%- if shares_names && !names.is_empty() %}

{{ names|join(" = ") }} = 0
{%- endif %}
{#- `Site::OfCaller` in src/back/lines.rs names the parameter `at`. -#}
{%- for function in unit.all_functions() %}


def {{ function.name }}({% if function.uses.pointer || function.uses.cells %}t: {% if unit.tape_is_bytes() %}bytearray{% else %}list[int]{% endif %}, p: int{% endif %}{% if function.uses.site %}, at: str{% endif %}) -> {% if function.uses.pointer %}int{% else %}None{% endif %}:
{%- if function.uses.variables %}
    {% if shares_names %}global {{ names|join(", ") }}{% else %}{{ names|join(" = ") }} = 0{% endif %}
{%- endif %}
{%- include "python/statements.py" %}
{%- if function.uses.pointer %}
    return p
{%- else if function.lines.is_empty() %}
    pass
{%- endif %}
{%- endfor %}
{%- include "python/operators.py" %}
{%- if unit.needs(Helper::Tape) %}


{% include "python/tape.py" %}
{%- endif %}
{%- if unit.needs(Helper::PrintCells) %}


def print_cells(p: int, table: tuple[tuple[int, int, int], ...]) -> None:
    """Each entry prints the cell at an offset plus an amount, so many times."""
    for offset, amount, times in table:
        for _ in range(times):
            print_byte((tape[p + offset] + amount) & 255)
{%- endif %}


{{ runtime.declarations()?|trim }}
{{- runtime }}


if __name__ == "__main__":
    # Ctrl-C ends the program with no traceback, unless that would end a session, or it is ignored.
    is_session = sys.stdout is not sys.__stdout__ or sys.flags.interactive
    if not is_session and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    {#- Parts may call each other in one long chain, and Python allows 1000 nested calls by default. -#}
    {%- if unit.functions.len() > 500 %}
    sys.setrecursionlimit({{ unit.functions.len() + 1000 }})
    {%- endif %}
    {%- let arguments %}{% if unit.needs(Helper::Tape) %}tape, MARGIN + {{ unit.tape.pointer }}{% endif %}{% endlet %}
    {%- let start %}{{ unit.main.name }}({{ arguments }}){% endlet %}
    {% include "runtime/entry.py" %}

