{% macro rust_name(operand) -%}
  {% match operand -%}
    {% when Operand::Cell %}tape.cell()
    {%- when Operand::Variable(name) | Operand::Flag(name) %}{% if profile.has_state() %}state.{% endif %}{{ name }}
  {%- endmatch %}
{%- endmacro %}

{% macro rust_value(operand, value) -%}
  {% if let Operand::Flag(_) = operand %}{{ value }}
  {%- else if profile.arithmetic.is_wrapping() %}Wrapping({{ value }}_u{{ profile.bits() }})
  {%- else if profile.has_registers() %}Register({{ value }})
  {%- else %}{{ value }}
  {%- endif %}
{%- endmacro %}

{% macro rust_test(test) -%}
  {{ rust_name(test.operand) }}
  {%- if let Operand::Variable(_) = test.operand %}{% if profile.arithmetic.is_wrapping() %}.0{% endif %}{% endif %} {{ test.operator }} {{ test.value }} {{ "{" }}
{%- endmacro %}

{% let at %}{% if let Some(position) = fault_position %}, "{{ position }}"{% endif %}{% endlet %}
{% match code %}
{% when Code::Nothing | Code::Continued | Code::Pass %}
{% when Code::WithVariables(action) %} {% include "readable/rust/variables.rs" %}
{% when Code::MainHead %} fn run() {
{% when Code::PartHead(part) %} #[rustfmt::skip]
fn part_{{ part }}({% if profile.has_tape %}tape: &mut Tape{% else %}state: &mut State{% endif %}) {
{% when Code::End %} }
{% when Code::Call(part) %} part_{{ part }}({% if profile.has_tape %}tape{% else %}state{% endif %});
{% when Code::DeclareState %}
  {% if profile.has_state() %} let state = &mut State::default();
  {% else if profile.parts > 0 %} let tape = &mut Tape::new();
  {% else %} let {% if profile.changes_tape %}mut {% endif %}tape = Tape::new();
  {% endif %}
{% when Code::Declare(Operand::Flag(name), value) %} let mut {{ name }} = {{ value }};
{% when Code::Declare(operand, value) %}
  let {% if profile.is_changed(operand) %}mut {% endif %}{{ rust_name(operand) }}
  {%- if !profile.arithmetic.is_wrapping() && !profile.has_registers() %}: i64{% endif %} = {{ rust_value(operand, value) }};
{% when Code::ReadCharacters([None, None]) %} read_two_characters();
{% when Code::ReadCharacters(operands) %}
  {% if !profile.has_state() %}let {% endif %}(
  {%- for operand in operands -%}
    {% if let Some(operand) = operand -%}
      {% if profile.is_changed(operand) && !profile.has_state() %}mut {% endif %}{{ rust_name(operand) }}
    {%- else %}_{% endif %}{% if loop.first %}, {% endif %}
  {%- endfor %}) = read_two_characters();
{% when Code::Set(Operand::Cell, value) %} tape.set({{ value }});
{% when Code::Set(operand, value) %} {{ rust_name(operand) }} = {{ rust_value(operand, value) }};
{% when Code::Add(Operand::Cell, amount) %} tape.add({{ amount }});
{% when Code::Add(operand, amount) %} {{ rust_name(operand) }} {{ sign(amount) }}= {{ amount.abs() }};
{% when Code::Move(distance) %} tape.move_by({{ distance }}{{ at }});
{% when Code::AddAt { offset, factor } %} tape.add_at({{ offset }}, {{ times(factor) }}tape.cell(){{ at }});
{% when Code::Print(encoding, operand, modulus) %}
  print_{{ noun(encoding) }}({{ rust_name(operand) }}{% if let Some(modulus) = modulus %} % {{ modulus }}{% endif %}{{ at }});
{% when Code::Read %} tape.set({{ spell::read_over("tape.cell()") }});
{% when Code::CheckedAdd(amount) %} tape.set({{ spell::checked_sum("tape.cell()", amount) }});
{% when Code::If(test) %} if {{ rust_test(test) }}
{% when Code::ElseIf(test) %} } else if {{ rust_test(test) }}
{% when Code::Else %} } else {
{% when Code::While(test) %} while {{ rust_test(test) }}
{% when Code::Forever %} loop {
{% when Code::Repeat(count) %} for _ in 0..{{ count }} {
{% when Code::Break %} break;
{% when Code::Continue %} continue;
{% when Code::Return | Code::Finish %} return;
{% when Code::Exit %} finish();
{% when Code::Hang %} wait_for_ever();
{% when Code::Fail(fault) %} fail({{ literal(fault.message) }}, {{ literal(fault.hint) }}{{ at }});
{% endmatch %}
