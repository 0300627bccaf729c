{% macro python_name(operand) -%}
  {% match operand -%}
    {% when Operand::Cell %}tape.cell
    {%- when Operand::Variable(name) | Operand::Flag(name) %}{% if features.has_state() %}state.{% endif %}{{ name }}
  {%- endmatch %}
{%- endmacro %}

{% macro python_test(test) %}{{ python_name(test.operand) }} {{ test.operator }} {{ test.value }}:{% endmacro %}

{% let at %}{% if let Some(position) = fault_position %}, at="{{ position }}"{% endif %}{% endlet %}
{% match code %}
{% when LineCode::Nothing | LineCode::Continued | LineCode::End %}
{% when LineCode::WithVariables(action) %} {% include "readable/python/variables.py" %}
{% when LineCode::MainHead %} def main() -> None:
{% when LineCode::PartHead(part) %} def part_{{ part }}({% if features.has_tape %}tape: "Tape"{% else %}state: "State"{% endif %}) -> None:
{% when LineCode::Call(part) %} part_{{ part }}({% if features.has_tape %}tape{% else %}state{% endif %})
{% when LineCode::DeclareState %} {% if features.has_tape %}tape = Tape(){% else %}state = State(){% endif %}
{% when LineCode::Declare(operand, value) | LineCode::Set(operand, value) %} {{ python_name(operand) }} = {{ value }}
{% when LineCode::ReadCharacters([None, None]) %} read_two_characters()
{% when LineCode::ReadCharacters(operands) %}
  {% for operand in operands -%}
    {% if let Some(operand) = operand %}{{ python_name(operand) }}{% else %}_{% endif %}{% if loop.first %}, {% endif %}
  {%- endfor %} = read_two_characters()
{% when LineCode::Add(operand, amount) %}
  {% let sign = sign(amount) %}
  {% if features.arithmetic.is_wrapping() && !features.has_tape %}
    {{ python_name(operand) }} = ({{ python_name(operand) }} {{ sign }} {{ amount.abs() }}) % {{ features.modulus() }}
  {% else %}
    {{ python_name(operand) }} {{ sign }}= {{ amount.abs() }}
  {% endif %}
{% when LineCode::Move(distance) %} tape.move_by({{ "{:+}"|format(distance) }}{{ at }})
{% when LineCode::AddAt { offset, factor } %} tape.add_at({{ "{:+}"|format(offset) }}, {{ times(factor) }}tape.cell{{ at }})
{% when LineCode::Print(encoding, operand, modulus) %}
  print_{{ noun(encoding) }}({{ python_name(operand) }}{% if let Some(modulus) = modulus %} % {{ modulus }}{% endif %}{{ at }})
{% when LineCode::Read %} tape.cell = {{ spell::read_over("tape.cell") }}
{% when LineCode::CheckedAdd(amount) %} tape.cell = {{ spell::checked_sum("tape.cell", amount) }}
{% when LineCode::If(test) %} if {{ python_test(test) }}
{% when LineCode::ElseIf(test) %} elif {{ python_test(test) }}
{% when LineCode::Else %} else:
{% when LineCode::While(test) %} while {{ python_test(test) }}
{% when LineCode::Forever %} while True:
{% when LineCode::Repeat(count) %} for _ in range({{ count }}):
{% when LineCode::Break %} break
{% when LineCode::Continue %} continue
{% when LineCode::Return | LineCode::Finish %} return
{% when LineCode::Exit %} raise Halt
{% when LineCode::Hang %} wait_for_ever()
{% when LineCode::Pass %} pass
{% when LineCode::Fail(fault) %} fail({{ literal(fault.message) }}, {{ literal(fault.hint) }}{{ at }})
{% endmatch %}
