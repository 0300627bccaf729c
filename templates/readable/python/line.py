{% macro python_name(operand) -%}
  {% match operand -%}
    {% when Operand::Cell %}tape.cell
    {%- when Operand::Variable(name) | Operand::Flag(name) %}{% if profile.has_state() %}state.{% endif %}{{ name }}
  {%- endmatch %}
{%- endmacro %}

{% macro python_test(test) %}{{ python_name(test.operand) }} {{ test.operator }} {{ test.value }}:{% endmacro %}

{% let at %}{% if let Some(position) = fault_position %}, at="{{ position }}"{% endif %}{% endlet %}
{% match code %}
{% when Code::Nothing | Code::Continued | Code::End %}
{% when Code::WithVariables(action) %} {% include "readable/python/variables.py" %}
{% when Code::MainHead %} def main() -> None:
{% when Code::PartHead(part) %} def part_{{ part }}({% if profile.has_tape %}tape: "Tape"{% else %}state: "State"{% endif %}) -> None:
{% when Code::Call(part) %} part_{{ part }}({% if profile.has_tape %}tape{% else %}state{% endif %})
{% when Code::DeclareState %} {% if profile.has_tape %}tape = Tape(){% else %}state = State(){% endif %}
{% when Code::Declare(operand, value) | Code::Set(operand, value) %} {{ python_name(operand) }} = {{ value }}
{% when Code::ReadCharacters([None, None]) %} read_two_characters()
{% when Code::ReadCharacters(operands) %}
  {% for operand in operands -%}
    {% if let Some(operand) = operand %}{{ python_name(operand) }}{% else %}_{% endif %}{% if loop.first %}, {% endif %}
  {%- endfor %} = read_two_characters()
{% when Code::Add(operand, amount) %}
  {% let sign = sign(amount) %}
  {% if profile.arithmetic.is_wrapping() && !profile.has_tape %}
    {{ python_name(operand) }} = ({{ python_name(operand) }} {{ sign }} {{ amount.abs() }}) % {{ profile.modulus() }}
  {% else %}
    {{ python_name(operand) }} {{ sign }}= {{ amount.abs() }}
  {% endif %}
{% when Code::Move(distance) %} tape.move_by({{ "{:+}"|format(distance) }}{{ at }})
{% when Code::AddAt { offset, factor } %} tape.add_at({{ "{:+}"|format(offset) }}, {{ times(factor) }}tape.cell{{ at }})
{% when Code::Print(encoding, operand, modulus) %}
  print_{{ noun(encoding) }}({{ python_name(operand) }}{% if let Some(modulus) = modulus %} % {{ modulus }}{% endif %}{{ at }})
{% when Code::Read %} tape.cell = {{ spell::read_over("tape.cell") }}
{% when Code::CheckedAdd(amount) %} tape.cell = {{ spell::checked_sum("tape.cell", amount) }}
{% when Code::If(test) %} if {{ python_test(test) }}
{% when Code::ElseIf(test) %} elif {{ python_test(test) }}
{% when Code::Else %} else:
{% when Code::While(test) %} while {{ python_test(test) }}
{% when Code::Forever %} while True:
{% when Code::Repeat(count) %} for _ in range({{ count }}):
{% when Code::Break %} break
{% when Code::Continue %} continue
{% when Code::Return | Code::Finish %} return
{% when Code::Exit %} raise Halt
{% when Code::Hang %} wait_for_ever()
{% when Code::Pass %} pass
{% when Code::Fail(fault) %} fail({{ literal(fault.message) }}, {{ literal(fault.hint) }}{{ at }})
{% endmatch %}
