{% macro rust_name(operand) -%}
  {% match operand -%}
    {% when Operand::Cell %}tape.cell()
    {%- when Operand::Variable(name) | Operand::Flag(name) %}{% if features.has_state() %}state.{% endif %}{{ name }}
  {%- endmatch %}
{%- endmacro %}

{% macro rust_value(operand, value) -%}
  {% if let Operand::Flag(_) = operand %}{{ value }}
  {%- else if features.arithmetic.is_wrapping() %}Wrapping({{ value }}_u{{ features.bits() }})
  {%- else if features.has_registers() %}Register({{ value }})
  {%- else %}{{ value }}
  {%- endif %}
{%- endmacro %}

{% macro rust_test(test) -%}
  {{ rust_name(test.operand) }}
  {%- if let Operand::Variable(_) = test.operand %}{% if features.arithmetic.is_wrapping() %}.0{% endif %}{% endif %} {{ test.operator }} {{ test.value }} {{ "{" }}
{%- endmacro %}

{% let at %}{% if let Some(position) = fault_position %}, "{{ position }}"{% endif %}{% endlet %}
{% match code %}
{% when LineCode::Nothing | LineCode::Continued | LineCode::Pass %}
{% when LineCode::WithVariables(action) %} {% include "readable/rust/variables.rs" %}
{% when LineCode::MainHead %} fn run() {
{% when LineCode::PartHead(part) %} #[rustfmt::skip]
fn part_{{ part }}({% if features.has_tape %}tape: &mut Tape{% else %}state: &mut State{% endif %}) {
{% when LineCode::End %} }
{% when LineCode::Call(part) %} part_{{ part }}({% if features.has_tape %}tape{% else %}state{% endif %});
{% when LineCode::DeclareState %}
  {% if features.has_state() %} let state = &mut State::default();
  {% else if features.parts > 0 %} let tape = &mut Tape::new();
  {% else %} let {% if features.changes_tape %}mut {% endif %}tape = Tape::new();
  {% endif %}
{% when LineCode::Declare(Operand::Flag(name), value) %} let mut {{ name }} = {{ value }};
{% when LineCode::Declare(operand, value) %}
  let {% if features.is_changed(operand) %}mut {% endif %}{{ rust_name(operand) }}
  {%- if !features.arithmetic.is_wrapping() && !features.has_registers() %}: i64{% endif %} = {{ rust_value(operand, value) }};
{% when LineCode::ReadCharacters([None, None]) %} read_two_characters();
{% when LineCode::ReadCharacters(operands) %}
  {% if !features.has_state() %}let {% endif %}(
  {%- for operand in operands -%}
    {% if let Some(operand) = operand -%}
      {% if features.is_changed(operand) && !features.has_state() %}mut {% endif %}{{ rust_name(operand) }}
    {%- else %}_{% endif %}{% if loop.first %}, {% endif %}
  {%- endfor %}) = read_two_characters();
{% when LineCode::Set(Operand::Cell, value) %} tape.set({{ value }});
{% when LineCode::Set(operand, value) %} {{ rust_name(operand) }} = {{ rust_value(operand, value) }};
{% when LineCode::Add(Operand::Cell, amount) %} tape.add({{ amount }});
{% when LineCode::Add(operand, amount) %} {{ rust_name(operand) }} {{ sign(amount) }}= {{ amount.abs() }};
{% when LineCode::Move(distance) %} tape.move_by({{ distance }}{{ at }});
{% when LineCode::AddAt { offset, factor } %} tape.add_at({{ offset }}, {{ times(factor) }}tape.cell(){{ at }});
{% when LineCode::Print(encoding, operand, modulus) %}
  print_{{ noun(encoding) }}({{ rust_name(operand) }}{% if let Some(modulus) = modulus %} % {{ modulus }}{% endif %}{{ at }});
{% when LineCode::Read %} tape.set({{ spell::read_over("tape.cell()") }});
{% when LineCode::CheckedAdd(amount) %} tape.set({{ spell::checked_sum("tape.cell()", amount) }});
{% when LineCode::If(test) %} if {{ rust_test(test) }}
{% when LineCode::ElseIf(test) %} } else if {{ rust_test(test) }}
{% when LineCode::Else %} } else {
{% when LineCode::While(test) %} while {{ rust_test(test) }}
{% when LineCode::Forever %} loop {
{% when LineCode::Repeat(count) %} for _ in 0..{{ count }} {
{% when LineCode::Break %} break;
{% when LineCode::Continue %} continue;
{% when LineCode::Return | LineCode::Finish %} return;
{% when LineCode::Exit %} finish();
{% when LineCode::Hang %} wait_for_ever();
{% when LineCode::Fail(fault) %} fail({{ literal(fault.message) }}, {{ literal(fault.hint) }}{{ at }});
{% endmatch %}
