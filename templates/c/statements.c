{%- for line in function.lines if !matches!(line.step, Step::Arrive) %}
{{ line.indent() }}
{%- match line.step -%}
{%- when Step::Store { place, operator, value } -%} {{ place }} {{ operator }} {{ value }};
{%- when Step::Let { place, operator, value } -%} const number {{ place }} {{ operator }} {{ value }};
{%- when Step::Declare { place, value } -%} number {{ place }} = {{ value }};
{%- when Step::BigSet { place, value } -%} big_set(&{{ place }}, {{ value }});
{%- when Step::BigAdd { place, amount } -%} big_add(&{{ place }}, 0, {{ amount }});
{%- when Step::BigAddProduct { place, from, factor } -%} big_add_product(&{{ place }}, &{{ from }}, {{ factor }});
{%- when Step::BigDivide { place, divisor } -%} big_divide(&{{ place }}, {{ divisor }});
{%- when Step::Slide { operator, distance } -%} p {{ operator }} {{ distance }};
{%- when Step::Scan(search, site) -%} p = {{ search.name }}(p, {{ site }});
{%- when Step::Stride(stride) -%} WALK({{ stride }}) {}
{%- when Step::Reach(Side::Left, site) -%} if (RARELY(p < leftmost)) p = reach(p, 0, {{ site }});
{%- when Step::Reach(Side::Right, site) -%} if (RARELY(p > rightmost)) p = reach(p, 0, {{ site }});
{%- when Step::Leap(distance, site) -%} p = RARELY({% if distance.is_negative() %}p - leftmost{% else %}rightmost - p{% endif %} < {{ distance.abs() }}) ? reach(p, {{ distance }}, {{ site }}) : {{ self::displaced("p", *distance) }};
{%- when Step::Mark(mark) -%} const ptrdiff_t mark{{ mark }} = p - origin;
{%- when Step::ReturnToMark(mark) -%} p = origin + mark{{ mark }};
{%- when Step::Print { unit: printed, value, site } -%} print_{{ printed }}({{ value }}{% if let Some(site) = site %}, {{ site }}{% endif %});
{%- when Step::PrintCells(rows) -%}
    {
{{ line.indent() }}    static const struct entry table[] = {
    {%- for row in rows %}
{{ line.indent() }}       {% for (cell, amount, times) in row %} {{ "{" }}{{ cell }}, {{ amount }}, {{ times }}},{% endfor %}
    {%- endfor %} {0, 0, 0}};
{{ line.indent() }}    print_cells(p, table);
{{ line.indent() }}}
{%- when Step::Write(pieces) -%}
    PRINT({% for piece in pieces %}{% if !loop.first %}
{{ line.indent() }}      {% endif %}{{ piece }}{% endfor %});
{%- when Step::Read { unit: taken, place, site } -%}
    {{ place }} = read_{{ taken }}({% if unit.reads_keep_value() %}{{ place }}{% endif %}{% if let Some(site) = site %}{% if unit.reads_keep_value() %}, {% endif %}{{ site }}{% endif %});
{%- when Step::ReadCharacters(first, second) -%}
    {%- if unit.big -%} int64_t codes[2];
{{ line.indent() }}read_two_characters(&codes[0], &codes[1]);
{{ line.indent() }}big_set(&{{ first }}, codes[0]);
{{ line.indent() }}big_set(&{{ second }}, codes[1]);
    {%- else -%} read_two_characters(&{{ first }}, &{{ second }});
    {%- endif -%}
{%- when Step::If { condition, is_guess } -%} if ({% if is_guess %}USUALLY({{ condition }}){% else %}{{ condition }}{% endif %}) {
{%- when Step::Else { .. } -%} } else {
{%- when Step::While { condition, is_silent } -%} {% if is_silent %}WHILE{% else %}while{% endif %} ({{ condition }}) {
{%- when Step::Forever -%} FOREVER {
{%- when Step::Tick -%} ticks = ticks + 1;
{%- when Step::Walk(stride) -%} WALK({{ stride }}) {
{%- when Step::Blocks(stride, number) -%} SWEEP({{ stride }}, sweep_{{ number }});
{%- when Step::End | Step::EndWalk(_) -%} }
{%- when Step::Break -%} break;
{%- when Step::Continue -%} continue;
{%- when Step::Call(name, uses, site) -%} {% if uses.pointer %}p = {% endif %}{{ name }}({% if uses.pointer || uses.cells %}p{% endif %}{% if let Some(site) = site %}, {{ site }}{% endif %});
{%- when Step::Return -%} return;
{%- when Step::Halt -%} finish();
{%- when Step::Hang -%} wait_for_ever();
{%- when Step::Fail { site, message, hint } -%} fail({{ message }}, {{ hint }}, {{ site }});
{%- when Step::Ferry(ferry) -%}
    {%- let rounds = ferry.rounds.0 -%}
    {
{{ line.indent() }}    const number {{ rounds }} = ferry_rounds(p, {{ ferry.stride }}, {{ ferry.rounds.1 }});
{{ line.indent() }}    if ({{ rounds }}
    {%- for offset in ferry.blank %} && is_blank({{ self::displaced("p", *offset) }}, {{ ferry.stride }}, {{ rounds }}){% endfor %}) {
{{ line.indent() }}        const number {% for (_, value) in ferry.delivered %}{% if !loop.first %}, {% endif %}load{{ loop.index0 }} = {{ value }}{% endfor %};
    {%- for offset in ferry.cleared %}
{{ line.indent() }}        p[{{ offset }}] = 0;
    {%- endfor %}
    {%- for (offset, value) in ferry.trails %}
{{ line.indent() }}        for (ptrdiff_t i = 0; i < (ptrdiff_t){{ rounds }}; i++) p[{{ offset }} + i * {{ ferry.stride }}] = {{ value }};
    {%- endfor %}
{{ line.indent() }}        p += (ptrdiff_t){{ rounds }} * {{ ferry.stride }};
    {%- for (offset, _) in ferry.delivered %}
{{ line.indent() }}        p[{{ offset }}] = load{{ loop.index0 }};
    {%- endfor %}
{{ line.indent() }}    }
{{ line.indent() }}}
{%- when Step::Arrive | Step::Slices(_) -%}
{%- endmatch -%}
{%- endfor -%}
