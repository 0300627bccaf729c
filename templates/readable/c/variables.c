{% macro c_declared(kind) %}{% if features.has_loops %}volatile {% endif %}{{ kind }} {% endmacro %}

{% macro c_target(target) -%}
  {% if target.declaration.is_some() %}{{ c_declared("cell") }}{% endif %}{{ spell::value(target.value) }}
{%- endmacro %}

{% match action.as_ref() %}
{% when Action::MakeTape | Action::Divide { .. } %}
{% when Action::Assign(target, formula) %} {{ c_target(target) }} {{ spell::assigned(formula, target) }};
{% when Action::Read(target) %}
  {% if let Some(stored) = target %}{{ c_target(stored) }} = {% endif %}{{ spell::read_into(target) }};
{% when Action::Print(encoding, formula) %} print_{{ noun(encoding) }}({{ spell::sum(formula) }}{{ spell::site(false) }});
{% when Action::CheckedAdd(changed, amount) %}
  {% let name %}{{ spell::value(changed) }}{% endlet %}{{ name }} = {{ spell::checked_sum(name, amount) }};
{% when Action::If(condition) %} if ({{ spell::test(condition, "&&", "||") }}) {
{% when Action::ElseIf(condition) %} } else if ({{ spell::test(condition, "&&", "||") }}) {
{% when Action::While(condition) %} while ({{ spell::test(condition, "&&", "||") }}) {
{% when Action::PlacePointer(cell) %} {% if !features.has_state() %}{{ c_declared("int64_t") }}{% endif %}{{ spell::shared("pointer") }} = {{ cell }};
{% when Action::MovePointer(distance) %} {{ spell::move_pointer(distance) }};
{% when Action::CheckTape %} check_tape_size({% if let Some(position) = fault_position %}"{{ position }}"{% endif %});
{% when Action::NameResults(results) %}
  {% for result in results %}{% if !loop.first %}, {% endif %}(void){{ spell::value(result) }}{% endfor %};
{% endmatch %}
