{% macro c_name(operand) -%}
  {% match operand -%}
    {% when Operand::Cell %}tape[pointer]
    {%- when Operand::Variable(name) | Operand::Flag(name) %}{{ name }}
  {%- endmatch %}
{%- endmacro %}

{% macro c_test(test) %}({{ c_name(test.operand) }} {{ test.operator }} {{ test.value }}) {{ "{" }}{% endmacro %}

{% let at %}{% if let Some(position) = fault_position %}, "{{ position }}"{% endif %}{% endlet %}
{% match code %}
{% when Code::Nothing | Code::Continued | Code::DeclareState | Code::Pass | Code::Declare(_, 0) %}
{% when Code::WithVariables(action) %} {% include "readable/c/variables.c" %}
{% when Code::MainHead %} {% if is_for_debugger %}int main(void) { prepare();{% else %}static void run(void) { {% endif %}
{% when Code::PartHead(part) %} static void part_{{ part }}(void) {
{% when Code::End %} }
{% when Code::Call(part) %} part_{{ part }}();
{% when Code::Declare(operand, value) | Code::Set(operand, value) %} {{ c_name(operand) }} = {{ value }};
{% when Code::ReadCharacters(_) %} read_two_characters(&first, &second);
{% when Code::Add(operand, amount) %} {{ c_name(operand) }} {{ sign(amount) }}= {{ amount.abs() }};
{% when Code::Move(distance) %} move_by({{ "{:+}"|format(distance) }}{{ at }});
{% when Code::AddAt { offset, factor } %} add_at({{ "{:+}"|format(offset) }}, {{ times(factor) }}{% if profile.bits() == 16 && factor.abs() > 32767 %}(int64_t){% endif %}tape[pointer]{{ at }});
{% when Code::Print(encoding, operand, modulus) %}
  print_{{ noun(encoding) }}({{ c_name(operand) }}{% if let Some(modulus) = modulus %} % {{ modulus }}{% endif %}{{ at }});
{% when Code::Read %} tape[pointer] = {{ spell::read_over("tape[pointer]") }};
{% when Code::CheckedAdd(amount) %} tape[pointer] = {{ spell::checked_sum("tape[pointer]", amount) }};
{% when Code::If(test) %} if {{ c_test(test) }}
{% when Code::ElseIf(test) %} } else if {{ c_test(test) }}
{% when Code::Else %} } else {
{% when Code::While(test) %} while {{ c_test(test) }}
{% when Code::Forever %} for (;;) {
{% when Code::Repeat(count) %} for (long i = 0; i < {{ count }}; i++) {
{% when Code::Break %} break;
{% when Code::Continue %} continue;
{% when Code::Return %} return;
{% when Code::Finish %} return{% if is_for_debugger %} 0{% endif %};
{% when Code::Exit %} finish();
{% when Code::Hang %} wait_for_ever();
{% when Code::Fail(fault) %} fail({{ literal(fault.message) }}, {{ literal(fault.hint) }}{{ at }});
{% endmatch %}
