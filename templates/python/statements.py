{#- The body of `function`, with one arm for each `LineKind` of src/back/lines.rs. -#}
{%- for line in function.lines if self::is_written(line.kind) %}
{{ line.indent() }}
{%- match line.kind -%}
{%- when LineKind::Store { place, operator, value } | LineKind::Let { place, operator, value } -%} {{ place }} {{ operator }} {{ value }}
{%- when LineKind::Slide { operator, distance } -%} p {{ operator }} {{ distance }}
{%- when LineKind::Declare { place, value } -%} {{ place }} = {{ value }}
{%- when LineKind::Scan(search, site) -%}
    {%- if search.wanted != 0 -%} p = find(p, {{ search.stride }}, {{ search.wanted }}, {{ site }})
    {%- else -%} {{ walks::scan(search.stride) }}
    {%- endif %}
{{ line.indent() }}if p {% if search.is_leftward() %}< leftmost{% else %}> rightmost{% endif %}: p = reach(p, {{ site }})
{%- when LineKind::Stride(stride) -%} {{ walks::scan(stride) }}
{%- when LineKind::Slices(sweep) -%}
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
{%- when LineKind::Ferry(ferry) -%}
    {%- let rounds = ferry.rounds_name -%}
    if ({{ rounds }} := {{ ferry.rounds }}) >= {{ FEWEST_FERRY_ROUNDS }} and leftmost <= (end := p + {{ rounds }} * {{ ferry.stride }}) <= rightmost
    {%- for offset in ferry.blank %} and {{ walks::lane("p", "end", offset, ferry.stride) }}.count(0) == {{ rounds }}{% endfor %}:
{{ line.indent() }}    {% for offset in ferry.cleared %}t[{{ self::displaced("p", *offset) }}], {% endfor %}
    {%- for (offset, _) in ferry.trails %}{{ walks::lane("p", "end", offset, ferry.stride) }}, {% endfor %}
    {%- for (offset, _) in ferry.delivered %}t[{{ self::displaced("end", *offset) }}], {% endfor %}p = {% for _ in ferry.cleared %}0, {% endfor %}
    {%- for (_, value) in ferry.trails %}{{ walks::repeated(value, rounds) }}, {% endfor %}
    {%- for (_, value) in ferry.delivered %}{{ value }}, {% endfor %}end
{%- when LineKind::Reach(Side::Left, site) -%} if p < leftmost: p = reach(p, {{ site }})
{%- when LineKind::Reach(Side::Right, site) -%} if p > rightmost: p = reach(p, {{ site }})
{%- when LineKind::Leap(distance, site) -%} p {% if distance.is_negative() %}-{% else %}+{% endif %}= {{ distance.abs() }}
{{ line.indent() }}if p {% if distance.is_negative() %}< leftmost{% else %}> rightmost{% endif %}: p = reach(p, {{ site }})
{%- when LineKind::Mark(mark) -%} mark{{ mark }} = p - origin
{%- when LineKind::ReturnToMark(mark) -%} p = origin + mark{{ mark }}
{%- when LineKind::Print { noun, value, site } -%} print_{{ noun }}({{ value }}{% if let Some(site) = site %}, {{ site }}{% endif %})
{%- when LineKind::PrintCells(rows) -%}
    print_cells(p, ({% for row in rows %}{% if !loop.first %}
{{ line.indent() }}                {% endif %}
    {%- for entry in row %}{% if !loop.first %} {% endif %}({{ entry.offset }}, {{ entry.amount }}, {{ entry.times }}),{% endfor %}
    {%- endfor %}))
{%- when LineKind::Write(pieces) -%}
    print_bytes({% for piece in pieces %}{% if !loop.first %}
{{ line.indent() }}            {% endif %}{{ piece }}{% endfor %})
{%- when LineKind::Read { noun, place, site } -%}
    {{ place }} = read_{{ noun }}({% if unit.reads_keep_value() %}{{ place }}{% endif %}{% if let Some(site) = site %}{% if unit.reads_keep_value() %}, {% endif %}{{ site }}{% endif %})
{%- when LineKind::ReadCharacters(first, second) -%} {{ first }}, {{ second }} = read_two_characters()
{%- when LineKind::If { condition, .. } -%} if {{ condition }}:
{%- when LineKind::Else { .. } -%} else:
{%- when LineKind::While { condition, .. } -%} while {{ condition }}:
{%- when LineKind::Walk(_) -%} while t[p]:
{%- when LineKind::EndWalk(stride) -%} {{ "    " }}p {% if stride.is_negative() %}-{% else %}+{% endif %}= {{ stride.abs() }}
{%- when LineKind::Forever -%} while True:
{%- when LineKind::Break -%} break
{%- when LineKind::Continue -%} continue
{%- when LineKind::Call(name, uses, site) -%} {% if uses.pointer %}p = {% endif %}{{ name }}({% if uses.pointer || uses.cells %}t, p{% endif %}{% if let Some(site) = site %}, {{ site }}{% endif %})
{%- when LineKind::Return -%} return
{%- when LineKind::Halt -%} raise Halt
{%- when LineKind::Hang -%} wait_for_ever()
{%- when LineKind::Fail { site, message, hint } -%} fail({{ message }}, {{ hint }}, {{ site }})
{%- else -%}
{%- endmatch -%}
{%- if line.opens_empty_block %} pass{% endif -%}
{%- endfor -%}
