{% macro c_name(operand) -%}
  {% match operand -%}
    {% when Operand::Cell %}tape[pointer]
    {%- when Operand::Variable(name) | Operand::Flag(name) %}{{ name }}
  {%- endmatch %}
{%- endmacro %}

{% macro c_test(test) %}({{ c_name(test.operand) }} {{ test.operator }} {{ test.value }}) {{ "{" }}{% endmacro %}

{% let at %}{% if let Some(position) = fault_position %}, "{{ position }}"{% endif %}{% endlet %}
{% match code %}
{% when LineCode::Nothing | LineCode::Continued | LineCode::DeclareState | LineCode::Pass | LineCode::Declare(_, 0) %}
{% when LineCode::WithVariables(action) %} {% include "readable/c/variables.c" %}
{% when LineCode::MainHead %} {% if is_for_debugger %}int main(void) { prepare();{% else %}static void run(void) { {% endif %}
{% when LineCode::PartHead(part) %} static void part_{{ part }}(void) {
{% when LineCode::End %} }
{% when LineCode::Call(part) %} part_{{ part }}();
{% when LineCode::Declare(operand, value) | LineCode::Set(operand, value) %} {{ c_name(operand) }} = {{ value }};
{% when LineCode::ReadCharacters(_) %} read_two_characters(&first, &second);
{% when LineCode::Add(operand, amount) %} {{ c_name(operand) }} {{ sign(amount) }}= {{ amount.abs() }};
{% when LineCode::Move(distance) %} move_by({{ "{:+}"|format(distance) }}{{ at }});
{% when LineCode::AddAt { offset, factor } %} add_at({{ "{:+}"|format(offset) }}, {{ times(factor) }}{% if features.bits() == 16 && factor.abs() > 32767 %}(int64_t){% endif %}tape[pointer]{{ at }});
{% when LineCode::Print(encoding, operand, modulus) %}
  print_{{ noun(encoding) }}({{ c_name(operand) }}{% if let Some(modulus) = modulus %} % {{ modulus }}{% endif %}{{ at }});
{% when LineCode::Read %} tape[pointer] = {{ spell::read_over("tape[pointer]") }};
{% when LineCode::CheckedAdd(amount) %} tape[pointer] = {{ spell::checked_sum("tape[pointer]", amount) }};
{% when LineCode::If(test) %} if {{ c_test(test) }}
{% when LineCode::ElseIf(test) %} } else if {{ c_test(test) }}
{% when LineCode::Else %} } else {
{% when LineCode::While(test) %} while {{ c_test(test) }}
{% when LineCode::Forever %} for (;;) {
{% when LineCode::Repeat(count) %} for (long i = 0; i < {{ count }}; i++) {
{% when LineCode::Break %} break;
{% when LineCode::Continue %} continue;
{% when LineCode::Return %} return;
{% when LineCode::Finish %} return{% if is_for_debugger %} 0{% endif %};
{% when LineCode::Exit %} finish();
{% when LineCode::Hang %} wait_for_ever();
{% when LineCode::Fail(fault) %} fail({{ literal(fault.message) }}, {{ literal(fault.hint) }}{{ at }});
{% endmatch %}
