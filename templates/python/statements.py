{%- for line in function.lines if self::is_written(line.step) %}
{{ line.indent() }}
{%- match line.step -%}
{%- when Step::Store { place, operator, value } | Step::Let { place, operator, value } -%} {{ place }} {{ operator }} {{ value }}
{%- when Step::Slide { operator, distance } -%} p {{ operator }} {{ distance }}
{%- when Step::Declare { place, value } -%} {{ place }} = {{ value }}
{%- when Step::Scan(search, site) -%}
    {%- if search.wanted != 0 -%} p = find(p, {{ search.stride }}, {{ search.wanted }}, {{ site }})
    {%- else -%} {{ walks::scan(search.stride) }}
    {%- endif %}
{{ line.indent() }}if p {% if search.is_leftward() %}< leftmost{% else %}> rightmost{% endif %}: p = reach(p, {{ site }})
{%- when Step::Stride(stride) -%} {{ walks::scan(stride) }}
{%- when Step::Slices(sweep) -%}
    if t[p]{% for round in 1..4 %} and t[{{ self::displaced("p", round * sweep.stride) }}]{% endfor %}:
{{ line.indent() }}    start = p
{{ line.indent() }}    {{ walks::scan(sweep.stride) }}
{{ line.indent() }}    {% for (offset, _) in sweep.stores %}{% if !loop.first %}, {% endif %}{{ walks::lane("start", "p", offset, sweep.stride) }}{% endfor %} = {% for (_, slice) in sweep.stores %}
    {%- if !loop.first %}, {% endif %}
    {%- match slice %}
    {%- when Slice::Constant(value) %}{{ walks::repeated(value, format!("((p - start) // {})", sweep.stride)) }}
    {%- when Slice::Copy(offset) %}{{ walks::lane("start", "p", offset, sweep.stride) }}
    {%- when Slice::Translated(offset, table) %}{{ walks::lane("start", "p", offset, sweep.stride) }}.translate(TABLE_{{ table }})
    {%- when Slice::Formula(formula, cells) -%}
        [{{ formula }} for {% for (_, name) in cells %}{{ name }}, {% endfor %}in zip(
        {%- for (offset, _) in cells %}{% if !loop.first %}, {% endif %}{{ walks::lane("start", "p", offset, sweep.stride) }}{% endfor %})]
    {%- endmatch %}
    {%- endfor %}
{%- when Step::Ferry(ferry) -%}
    {%- let rounds = ferry.rounds.0 -%}
    if ({{ rounds }} := {{ ferry.rounds.1 }}) >= 3 and leftmost <= (end := p + {{ rounds }} * {{ ferry.stride }}) <= rightmost
    {%- for offset in ferry.blank %} and {{ walks::lane("p", "end", offset, ferry.stride) }}.count(0) == {{ rounds }}{% endfor %}:
{{ line.indent() }}    {% for offset in ferry.cleared %}t[{{ self::displaced("p", *offset) }}], {% endfor %}
    {%- for (offset, _) in ferry.trails %}{{ walks::lane("p", "end", offset, ferry.stride) }}, {% endfor %}
    {%- for (offset, _) in ferry.delivered %}t[{{ self::displaced("end", *offset) }}], {% endfor %}p = {% for _ in ferry.cleared %}0, {% endfor %}
    {%- for (_, value) in ferry.trails %}{{ walks::repeated(value, rounds) }}, {% endfor %}
    {%- for (_, value) in ferry.delivered %}{{ value }}, {% endfor %}end
{%- when Step::Reach(Side::Left, site) -%} if p < leftmost: p = reach(p, {{ site }})
{%- when Step::Reach(Side::Right, site) -%} if p > rightmost: p = reach(p, {{ site }})
{%- when Step::Leap(distance, site) -%} p {% if distance.is_negative() %}-{% else %}+{% endif %}= {{ distance.abs() }}
{{ line.indent() }}if p {% if distance.is_negative() %}< leftmost{% else %}> rightmost{% endif %}: p = reach(p, {{ site }})
{%- when Step::Mark(mark) -%} mark{{ mark }} = p - origin
{%- when Step::ReturnToMark(mark) -%} p = origin + mark{{ mark }}
{%- when Step::Print { unit: printed, value, site } -%} print_{{ printed }}({{ value }}{% if let Some(site) = site %}, {{ site }}{% endif %})
{%- when Step::PrintCells(rows) -%}
    print_cells(p, ({% for row in rows %}{% if !loop.first %}
{{ line.indent() }}                {% endif %}
    {%- for (cell, amount, times) in row %}{% if !loop.first %} {% endif %}({{ cell }}, {{ amount }}, {{ times }}),{% endfor %}
    {%- endfor %}))
{%- when Step::Write(pieces) -%}
    print_bytes({% for piece in pieces %}{% if !loop.first %}
{{ line.indent() }}            {% endif %}{{ piece }}{% endfor %})
{%- when Step::Read { unit: taken, place, site } -%}
    {{ place }} = read_{{ taken }}({% if unit.reads_keep_value() %}{{ place }}{% endif %}{% if let Some(site) = site %}{% if unit.reads_keep_value() %}, {% endif %}{{ site }}{% endif %})
{%- when Step::ReadCharacters(first, second) -%} {{ first }}, {{ second }} = read_two_characters()
{%- when Step::If { condition, .. } -%} if {{ condition }}:
{%- when Step::Else { .. } -%} else:
{%- when Step::While { condition, .. } -%} while {{ condition }}:
{%- when Step::Walk(_) -%} while t[p]:
{%- when Step::EndWalk(stride) -%} {{ "    " }}p {% if stride.is_negative() %}-{% else %}+{% endif %}= {{ stride.abs() }}
{%- when Step::Forever -%} while True:
{%- when Step::Break -%} break
{%- when Step::Continue -%} continue
{%- when Step::Call(name, uses, site) -%} {% if uses.pointer %}p = {% endif %}{{ name }}({% if uses.pointer || uses.cells %}t, p{% endif %}{% if let Some(site) = site %}, {{ site }}{% endif %})
{%- when Step::Return -%} return
{%- when Step::Halt -%} raise Halt
{%- when Step::Hang -%} wait_for_ever()
{%- when Step::Fail { site, message, hint } -%} fail({{ message }}, {{ hint }}, {{ site }})
{%- else -%}
{%- endmatch -%}
{%- if line.opens_empty_block %} pass{% endif -%}
{%- endfor -%}
