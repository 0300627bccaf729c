{% macro python_wrapped(formula) -%}
  {% if formula.wraps %}({{ spell::sum(formula) }}) % {{ spell::modulus() }}{% else %}{{ spell::sum(formula) }}{% endif %}
{%- endmacro %}

{% match action.as_ref() %}
{% when Action::Assign(target, formula) %}
  {{ spell::value(target.value) }} {% if formula.wraps %}= {{ python_wrapped(formula) }}{% else %}{{ spell::assigned(formula, target) }}{% endif %}
{% when Action::Divide { quotient, remainder, division } %}
  {{ spell::value(quotient) }}, {{ spell::value(remainder) }} = divmod({{ spell::value(division.dividend) }}, {{ spell::python_divisor(division) }})
{% when Action::Read(target) %}
  {% if let Some(stored) = target %}{{ spell::value(stored.value) }} = {% endif %}{{ spell::read_into(target) }}
{% when Action::Print(encoding, formula) %} print_{{ noun(encoding) }}({{ python_wrapped(formula) }}{{ spell::site(false) }})
{% when Action::CheckedAdd(changed, amount) %}
  {% let name %}{{ spell::value(changed) }}{% endlet %}{{ name }} = {{ spell::checked_sum(name, amount) }}
{% when Action::If(condition) %} if {{ spell::test(condition, "and", "or") }}:
{% when Action::ElseIf(condition) %} elif {{ spell::test(condition, "and", "or") }}:
{% when Action::While(condition) %} while {{ spell::test(condition, "and", "or") }}:
{% when Action::MakeTape %} {{ spell::shared("tape") }} = Tape()
{% when Action::PlacePointer(cell) %} {{ spell::shared("pointer") }} = {{ cell }}
{% when Action::MovePointer(distance) %} {{ spell::move_pointer(distance) }}
{% when Action::CheckTape %} {{ spell::shared("tape") }}.check_size({% if let Some(position) = fault_position %}at="{{ position }}"{% endif %})
{% when Action::NameResults(results) %}
  _ = {% for result in results %}{% if !loop.first %}, {% endif %}{{ spell::value(result) }}{% endfor %}
{% endmatch %}
