{#- `t` is the tape's cells. It has to be taken again after anything that can grow the tape. -#}
{%- let retake = function.uses.cells.then_some(" t = &mut tape.cells;").unwrap_or_default() -%}
{%- for line in function.lines if function.uses.cells || !matches!(line.step, Step::Arrive) %}
{{ line.indent() }}
{%- match line.step -%}
{%- when Step::Store { place, operator, value } -%} {{ place }} {{ operator }} {{ value }};
{%- when Step::Let { place, operator, value } -%} let {{ place }} {{ operator }} {{ value }};
{%- when Step::Declare { place, value } -%} let mut {{ place }} = {{ value }};
{%- when Step::BigSet { place, value } -%} {{ place }}.set({{ value }});
{%- when Step::BigAdd { place, amount } -%} {{ place }}.add(0, {{ amount }});
{%- when Step::BigAddProduct { place, from, factor } -%} {{ place }}.add_product(&{{ from }}, {{ factor }});
{%- when Step::BigDivide { place, divisor } -%} {{ place }}.divide({{ divisor }});
{%- when Step::Slide { operator, distance } -%} p {{ operator }} {{ distance }};
{%- when Step::Scan(search, site) -%} p = {{ search.name }}(t, p{% if search.wanted != 0 %}, {{ site }}{% endif %});
{{ line.indent() }}if p {% if search.is_leftward() %}< tape.leftmost{% else %}> tape.rightmost{% endif %} { p = tape.reach(p, 0, {{ site }});{{ retake }} }
{%- when Step::Stride(stride) -%} p = walk::<{{ stride }}>(t, p, |_| {});
{%- when Step::Walk(stride) -%} p = walk::<{{ stride }}>(t, p, |c| {
{%- when Step::Blocks(stride, number) -%} if is_long::<{{ stride }}>(t, p) { p = sweep_{{ number }}(t, p); }
{%- when Step::Ferry(ferry) -%}
    {%- let rounds = ferry.rounds.0 -%}
    {
{{ line.indent() }}    let {{ rounds }} = W({{ ferry.rounds.1 }});
{{ line.indent() }}    let loads = [{% for (_, value) in ferry.delivered %}W({{ value }}), {% endfor %}];
{{ line.indent() }}    let end = ferry_end::<{{ ferry.stride }}>(p, {{ rounds }}, tape.leftmost, tape.rightmost)
    {%- for offset in ferry.blank %}.filter(|&end| is_blank::<{{ ferry.stride }}>(t, {{ self::displaced("p", *offset) }}, {{ self::displaced("end", *offset) }})){% endfor %};
{{ line.indent() }}    if let Some(end) = end {
    {%- for offset in ferry.cleared %}
{{ line.indent() }}        t[{{ self::displaced("p", *offset) }}] = W(0);
    {%- endfor %}
    {%- for (offset, value) in ferry.trails %}
{{ line.indent() }}        way::<{{ ferry.stride }}>(t, {{ self::displaced("p", *offset) }}, {{ self::displaced("end", *offset) }}).iter_mut().step_by({{ ferry.stride.abs() }}).for_each(|cell| *cell = W({{ value }}));
    {%- endfor %}
    {%- for (offset, _) in ferry.delivered %}
{{ line.indent() }}        t[{{ self::displaced("end", *offset) }}] = loads[{{ loop.index0 }}];
    {%- endfor %}
{{ line.indent() }}        p = end;
{{ line.indent() }}    }
{{ line.indent() }}}
{%- when Step::Slices(_) -%}
{%- when Step::EndWalk(_) -%} });
{%- when Step::Reach(Side::Left, site) -%} if p < tape.leftmost { p = tape.reach(p, 0, {{ site }});{{ retake }} }
{%- when Step::Reach(Side::Right, site) -%} if p > tape.rightmost { p = tape.reach(p, 0, {{ site }});{{ retake }} }
{%- when Step::Leap(distance, site) -%}
    if {% if distance.is_negative() %}p < tape.leftmost + {{ distance.abs() }}{% else %}p + {{ distance }} > tape.rightmost{% endif %} { p = tape.reach(p, {{ distance }}, {{ site }});{{ retake }} } else { p = {{ self::displaced("p", *distance) }}; }
{%- when Step::Arrive -%} c = window(t, p);
{%- when Step::Mark(mark) -%} let mark{{ mark }} = p.wrapping_sub(tape.origin);
{%- when Step::ReturnToMark(mark) -%} p = tape.origin.wrapping_add(mark{{ mark }});
{%- when Step::Print { unit: printed, value, site } -%} print_{{ printed }}({{ value }}{% if let Some(site) = site %}, {{ site }}{% endif %});
{%- when Step::PrintCells(rows) -%}
    print_cells(c, &[{% for row in rows %}{% if !loop.first %}
{{ line.indent() }}                    {% endif %}
    {%- for (cell, amount, times) in row %}{% if !loop.first %} {% endif %}({{ cell }}, {{ amount }}, {{ times }}),{% endfor %}
    {%- endfor %}]);
{%- when Step::Write(pieces) -%}
    {#- A line continuation swallows spaces, so a first one is escaped. -#}
    print_bytes(b"{% for piece in pieces %}
    {%- let (starts_with_space, rest) = self::inside_literal(piece) %}
    {%- if !loop.first %}\
{{ line.indent() }}    {% endif %}
    {%- if starts_with_space %}{% if loop.first %} {% else %}\x20{% endif %}{% endif %}{{ rest }}{% endfor %}");
{%- when Step::Read { unit: taken, place, site } -%}
    {{ place }} = W(read_{{ taken }}({% if unit.reads_keep_value() %}{{ place }}.0{% endif %}{% if let Some(site) = site %}{% if unit.reads_keep_value() %}, {% endif %}{{ site }}{% endif %}));
{%- when Step::ReadCharacters(first, second) -%}
    {%- if unit.big -%} let codes = read_two_characters();
{{ line.indent() }}{{ first }}.set(codes.0);
{{ line.indent() }}{{ second }}.set(codes.1);
    {%- else -%} ({{ first }}, {{ second }}) = read_two_characters();
    {%- endif -%}
{%- when Step::If { condition, .. } -%} if {{ condition }} {
{%- when Step::Else { is_rare } -%} } else {{ "{" }}{% if is_rare %}
{{ line.indent() }}    rarely();{% endif %}
{%- when Step::While { condition, .. } -%} while {{ condition }} {
{%- when Step::Forever -%} loop {
{%- when Step::Tick -%} std::hint::black_box(()); // No skipping ahead to an overflow.
{%- when Step::End -%} }
{%- when Step::Break -%} break;
{%- when Step::Continue -%} continue;
{%- when Step::Call(name, uses, site) -%} {% if uses.pointer %}p = {% endif %}{{ name }}({{ handed(uses, false) }}{% if let Some(site) = site %}, {{ site }}{% endif %});{% if uses.pointer %}{{ retake }}{% endif %}
{%- when Step::Return -%} return;
{%- when Step::Halt -%} finish();
{%- when Step::Hang -%} wait_for_ever();
{%- when Step::Fail { site, message, hint } -%} fail({{ message }}, {{ hint }}, {{ site }});
{%- endmatch -%}
{%- endfor -%}
