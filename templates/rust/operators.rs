{%- if unit.needs(Helper::Quotient) %}

{% if unit.wraps %}/// A divisor of 0 stands for one more than the greatest number.
{% endif -%}
fn quotient(a: Number, b: Number) -> Number {
    {% if unit.wraps %}W(a.0.checked_div(b.0).unwrap_or(0)){% else %}a / b{% endif %}
}
{%- endif %}
{%- if unit.needs(Helper::Remainder) %}

fn remainder(a: Number, b: Number) -> Number {
    {% if unit.wraps %}W(a.0.checked_rem(b.0).unwrap_or(a.0)){% else %}a % b{% endif %}
}
{%- endif %}
{%- if unit.needs(Helper::Minimum) %}

fn minimum(a: Number, b: Number) -> Number {
    a.min(b)
}
{%- endif %}
