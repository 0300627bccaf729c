{#- The body of `function`, with one arm for each `LineKind` of src/back/lines.rs. -#}
{%- for line in function.lines if !matches!(line.kind, LineKind::Arrive) %}
{{ line.indent() }}
{%- match line.kind -%}
{%- when LineKind::Store { place, operator, value } -%} {{ place }} {{ operator }} {{ value }};
{%- when LineKind::Let { place, operator, value } -%} const number {{ place }} {{ operator }} {{ value }};
{%- when LineKind::Declare { place, value } -%} number {{ place }} = {{ value }};
{%- when LineKind::BigSet { place, value } -%} big_set(&{{ place }}, {{ value }});
{%- when LineKind::BigAdd { place, amount } -%} big_add(&{{ place }}, 0, {{ amount }});
{%- when LineKind::BigAddProduct { place, from, factor } -%} big_add_product(&{{ place }}, &{{ from }}, {{ factor }});
{%- when LineKind::BigDivide { place, divisor } -%} big_divide(&{{ place }}, {{ divisor }});
{%- when LineKind::Slide { operator, distance } -%} p {{ operator }} {{ distance }};
{%- when LineKind::Scan(search, site) -%} p = {{ search.name }}(p, {{ site }});
{%- when LineKind::Stride(stride) -%} WALK({{ stride }}) {}
{%- when LineKind::Reach(Side::Left, site) -%} if (RARELY(p < leftmost)) p = reach(p, 0, {{ site }});
{%- when LineKind::Reach(Side::Right, site) -%} if (RARELY(p > rightmost)) p = reach(p, 0, {{ site }});
{%- when LineKind::Leap(distance, site) -%} p = RARELY({% if distance.is_negative() %}p - leftmost{% else %}rightmost - p{% endif %} < {{ distance.abs() }}) ? reach(p, {{ distance }}, {{ site }}) : {{ self::displaced("p", *distance) }};
{%- when LineKind::Mark(mark) -%} const ptrdiff_t mark{{ mark }} = p - origin;
{%- when LineKind::ReturnToMark(mark) -%} p = origin + mark{{ mark }};
{%- when LineKind::Print { noun, value, site } -%} print_{{ noun }}({{ value }}{% if let Some(site) = site %}, {{ site }}{% endif %});
{%- when LineKind::PrintCells(rows) -%}
    {
{{ line.indent() }}    static const struct entry table[] = {
    {%- for row in rows %}
{{ line.indent() }}       {% for entry in row %} {{ "{" }}{{ entry.offset }}, {{ entry.amount }}, {{ entry.times }}},{% endfor %}
    {%- endfor %} {0, 0, 0}};
{{ line.indent() }}    print_cells(p, table);
{{ line.indent() }}}
{%- when LineKind::Write(pieces) -%}
    PRINT({% for piece in pieces %}{% if !loop.first %}
{{ line.indent() }}      {% endif %}{{ piece }}{% endfor %});
{%- when LineKind::Read { noun, place, site } -%}
    {{ place }} = read_{{ noun }}({% if unit.reads_keep_value() %}{{ place }}{% endif %}{% if let Some(site) = site %}{% if unit.reads_keep_value() %}, {% endif %}{{ site }}{% endif %});
{%- when LineKind::ReadCharacters(first, second) -%}
    {%- if unit.has_big_integers -%} int64_t codes[2];
{{ line.indent() }}read_two_characters(&codes[0], &codes[1]);
{{ line.indent() }}big_set(&{{ first }}, codes[0]);
{{ line.indent() }}big_set(&{{ second }}, codes[1]);
    {%- else -%} read_two_characters(&{{ first }}, &{{ second }});
    {%- endif -%}
{%- when LineKind::If { condition, is_guess } -%} if ({% if is_guess %}USUALLY({{ condition }}){% else %}{{ condition }}{% endif %}) {
{%- when LineKind::Else { .. } -%} } else {
{%- when LineKind::While { condition, is_silent } -%} {% if is_silent %}WHILE{% else %}while{% endif %} ({{ condition }}) {
{%- when LineKind::Forever -%} FOREVER {
{%- when LineKind::Tick -%} ticks = ticks + 1;
{%- when LineKind::Walk(stride) -%} WALK({{ stride }}) {
{%- when LineKind::Blocks { stride, sweep } -%} SWEEP({{ stride }}, sweep_{{ sweep }});
{%- when LineKind::End | LineKind::EndWalk(_) -%} }
{%- when LineKind::Break -%} break;
{%- when LineKind::Continue -%} continue;
{%- when LineKind::Call(name, uses, site) -%} {% if uses.pointer %}p = {% endif %}{{ name }}({% if uses.pointer || uses.cells %}p{% endif %}{% if let Some(site) = site %}, {{ site }}{% endif %});
{%- when LineKind::Return -%} return;
{%- when LineKind::Halt -%} finish();
{%- when LineKind::Hang -%} wait_for_ever();
{%- when LineKind::Fail { site, message, hint } -%} fail({{ message }}, {{ hint }}, {{ site }});
{%- when LineKind::Ferry(ferry) -%}
    {%- let rounds = ferry.rounds_name -%}
    {
{{ line.indent() }}    const number {{ rounds }} = ferry_rounds(p, {{ ferry.stride }}, {{ ferry.rounds }});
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
{%- when LineKind::Arrive | LineKind::Slices(_) -%}
{%- endmatch -%}
{%- endfor -%}
