{#- `t` is the tape's cells. It has to be taken again after anything that can grow the tape. -#}
{%- let retake = function.uses.cells.then_some(" t = &mut tape.cells;").unwrap_or_default() -%}
{%- for line in function.lines if function.uses.cells || !matches!(line.kind, LineKind::Arrive) %}
{{ line.indent() }}
{%- match line.kind -%}
{%- when LineKind::Store { place, operator, value } -%} {{ place }} {{ operator }} {{ value }};
{%- when LineKind::Let { place, operator, value } -%} let {{ place }} {{ operator }} {{ value }};
{%- when LineKind::Declare { place, value } -%} let mut {{ place }} = {{ value }};
{%- when LineKind::BigSet { place, value } -%} {{ place }}.set({{ value }});
{%- when LineKind::BigAdd { place, amount } -%} {{ place }}.add(0, {{ amount }});
{%- when LineKind::BigAddProduct { place, from, factor } -%} {{ place }}.add_product(&{{ from }}, {{ factor }});
{%- when LineKind::BigDivide { place, divisor } -%} {{ place }}.divide({{ divisor }});
{%- when LineKind::Slide { operator, distance } -%} p {{ operator }} {{ distance }};
{%- when LineKind::Scan(search, site) -%} p = {{ search.name }}(t, p{% if search.wanted != 0 %}, {{ site }}{% endif %});
{{ line.indent() }}if p {% if search.is_leftward() %}< tape.leftmost{% else %}> tape.rightmost{% endif %} { p = tape.reach(p, 0, {{ site }});{{ retake }} }
{%- when LineKind::Stride(stride) -%} p = walk::<{{ stride }}>(t, p, |_| {});
{%- when LineKind::Walk(stride) -%} p = walk::<{{ stride }}>(t, p, |c| {
{%- when LineKind::Blocks { stride, sweep } -%} if is_long::<{{ stride }}>(t, p) { p = sweep_{{ sweep }}(t, p); }
{%- when LineKind::Ferry(ferry) -%}
    {%- let rounds = ferry.rounds_name -%}
    {
{{ line.indent() }}    let {{ rounds }} = W({{ ferry.rounds }});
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
{%- when LineKind::Slices(_) -%}
{%- when LineKind::EndWalk(_) -%} });
{%- when LineKind::Reach(Side::Left, site) -%} if p < tape.leftmost { p = tape.reach(p, 0, {{ site }});{{ retake }} }
{%- when LineKind::Reach(Side::Right, site) -%} if p > tape.rightmost { p = tape.reach(p, 0, {{ site }});{{ retake }} }
{%- when LineKind::Leap(distance, site) -%}
    if {% if distance.is_negative() %}p < tape.leftmost + {{ distance.abs() }}{% else %}p + {{ distance }} > tape.rightmost{% endif %} { p = tape.reach(p, {{ distance }}, {{ site }});{{ retake }} } else { p = {{ self::displaced("p", *distance) }}; }
{%- when LineKind::Arrive -%} c = window(t, p);
{%- when LineKind::Mark(mark) -%} let mark{{ mark }} = p.wrapping_sub(tape.origin);
{%- when LineKind::ReturnToMark(mark) -%} p = tape.origin.wrapping_add(mark{{ mark }});
{%- when LineKind::Print { noun, value, site } -%} print_{{ noun }}({{ value }}{% if let Some(site) = site %}, {{ site }}{% endif %});
{%- when LineKind::PrintCells(rows) -%}
    print_cells(c, &[{% for row in rows %}{% if !loop.first %}
{{ line.indent() }}                    {% endif %}
    {%- for entry in row %}{% if !loop.first %} {% endif %}({{ entry.offset }}, {{ entry.amount }}, {{ entry.times }}),{% endfor %}
    {%- endfor %}]);
{%- when LineKind::Write(pieces) -%}
    {#- A line continuation swallows spaces, so a first one is escaped. -#}
    print_bytes(b"{% for piece in pieces %}
    {%- let text = self::inside_literal(piece) %}
    {%- if !loop.first %}\
{{ line.indent() }}    {% endif %}
    {%- if text.starts_with_space %}{% if loop.first %} {% else %}\x20{% endif %}{% endif %}{{ text.rest }}{% endfor %}");
{%- when LineKind::Read { noun, place, site } -%}
    {{ place }} = W(read_{{ noun }}({% if unit.reads_keep_value() %}{{ place }}.0{% endif %}{% if let Some(site) = site %}{% if unit.reads_keep_value() %}, {% endif %}{{ site }}{% endif %}));
{%- when LineKind::ReadCharacters(first, second) -%}
    {%- if unit.has_big_integers -%} let codes = read_two_characters();
{{ line.indent() }}{{ first }}.set(codes.0);
{{ line.indent() }}{{ second }}.set(codes.1);
    {%- else -%} ({{ first }}, {{ second }}) = read_two_characters();
    {%- endif -%}
{%- when LineKind::If { condition, .. } -%} if {{ condition }} {
{%- when LineKind::Else { is_rare } -%} } else {{ "{" }}{% if is_rare %}
{{ line.indent() }}    rarely();{% endif %}
{%- when LineKind::While { condition, .. } -%} while {{ condition }} {
{%- when LineKind::Forever -%} loop {
{%- when LineKind::Tick -%} std::hint::black_box(()); // No skipping ahead to an overflow.
{%- when LineKind::End -%} }
{%- when LineKind::Break -%} break;
{%- when LineKind::Continue -%} continue;
{%- when LineKind::Call(name, uses, site) -%} {% if uses.pointer %}p = {% endif %}{{ name }}({{ handed(uses, false) }}{% if let Some(site) = site %}, {{ site }}{% endif %});{% if uses.pointer %}{{ retake }}{% endif %}
{%- when LineKind::Return -%} return;
{%- when LineKind::Halt -%} finish();
{%- when LineKind::Hang -%} wait_for_ever();
{%- when LineKind::Fail { site, message, hint } -%} fail({{ message }}, {{ hint }}, {{ site }});
{%- endmatch -%}
{%- endfor -%}
