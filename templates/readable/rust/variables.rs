{% macro rust_target(target) -%}
  {% if let Some(declaration) = target.declaration -%}
    let {% if declaration.is_mutable %}mut {% endif %}{{ spell::value(target.value) }}: u{{ features.bits() }}
  {%- else %}{{ spell::value(target.value) }}{% endif %}
{%- endmacro %}

{% macro rust_wrapping(formula) -%}
  {% for term in formula.terms -%}
    {% let factors %}{{ spell::quantity(term.quantity) }}{% if loop.first && term.is_number() %}_u{{ features.bits() }}{% endif %}{% if term.factor != 1 %}.wrapping_mul({{ term.factor }}){% endif %}{% endlet -%}
    {% if !loop.first %}.wrapping_{% if term.is_subtracted %}sub{% else %}add{% endif %}({{ factors }})
    {%- else %}{{ factors }}{% if term.is_subtracted %}.wrapping_neg(){% endif %}
    {%- endif %}
  {%- endfor %}
{%- endmacro %}

{% match action.as_ref() %}
{% when Action::Divide { .. } %}
{% when Action::Assign(target, formula) %}
  {{ rust_target(target) }} {% if formula.wraps_on_the_way %}= {{ rust_wrapping(formula) }}{% else %}{{ spell::assigned(formula, target) }}{% endif %};
{% when Action::Read(target) %}
  {% if let Some(stored) = target %}{{ rust_target(stored) }} = {% endif %}{{ spell::read_into(target) }};
{% when Action::Print(encoding, formula) %} print_{{ noun(encoding) }}({% if formula.wraps_on_the_way %}{{ rust_wrapping(formula) }}{% else %}{{ spell::sum(formula) }}{% endif %}{{ spell::site(false) }});
{% when Action::CheckedAdd(changed, amount) %}
  {% let name %}{{ spell::value(changed) }}{% endlet %}{{ name }} = {{ spell::checked_sum(name, amount) }};
{% when Action::If(condition) %} if {{ spell::test(condition, "&&", "||") }} {
{% when Action::ElseIf(condition) %} } else if {{ spell::test(condition, "&&", "||") }} {
{% when Action::While(condition) %} while {{ spell::test(condition, "&&", "||") }} {
{% when Action::MakeTape %} {% if !features.has_state() %}let mut tape = Tape::default();{% endif %}
{% when Action::PlacePointer(cell) %} {% if features.has_state() %}state.pointer{% else %}let mut pointer: isize{% endif %} = {{ cell }};
{% when Action::MovePointer(distance) %} {{ spell::move_pointer(distance) }};
{% when Action::CheckTape %} {{ spell::shared("tape") }}.check_size({% if let Some(position) = fault_position %}"{{ position }}"{% endif %});
{% when Action::NameResults(results) %}
  let _ = [{% for result in results %}{% if !loop.first %}, {% endif %}{{ spell::value(result) }}{% endfor %}];
{% endmatch %}
