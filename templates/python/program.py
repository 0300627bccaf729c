{%- import "python/streams.py" as streams -%}
{%- import "python/walks.py" as walks -%}
{% for line in unit.header -%}
# {{ line }}
{% endfor -%}
# Run it with: python3 program.py

{% let names = unit.variables.iter().chain(unit.flags.iter()).copied().collect::<Vec<_>>() -%}
{% let shares_names = !unit.functions.is_empty() -%}
import codecs
import os
import signal
import sys
{%- if unit.needs(Helper::Hang) %}
import time
{%- endif %}
{%- if shares_names && !names.is_empty() %}

{{ names|join(" = ") }} = 0
{%- endif %}
{%- for function in unit.all_functions() %}


def {{ function.name }}({% if function.uses.pointer || function.uses.cells %}t: {% if unit.tape_is_bytes() %}bytearray{% else %}list[int]{% endif %}, p: int{% endif %}{% if function.uses.site %}, line: int, column: int{% endif %}) -> {% if function.uses.pointer %}int{% else %}None{% endif %}:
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


{% include "python/output.py" %}
{%- include "python/input.py" %}


if __name__ == "__main__":
    if sys.stdout is sys.__stdout__ and not sys.flags.interactive:  # Ctrl-C must not end a session.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    {%- if unit.functions.len() > 500 %}
    sys.setrecursionlimit({{ unit.functions.len() + 1000 }})
    {%- endif %}
    {%- let arguments %}{% if unit.needs(Helper::Tape) %}tape, MARGIN + {{ unit.tape.pointer }}{% endif %}{% endlet %}
    {%- if unit.needs(Helper::Halt) %}
    try:
        run({{ arguments }})
    except Halt:
        pass
    {%- else %}
    run({{ arguments }})
    {%- endif %}
    flush()

