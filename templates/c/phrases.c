{%- match self -%}
{%- when Self::Cell(offset) -%} p[{{ offset }}]
{%- when Self::Unsigned(digits) -%} {{ digits }}u
{#- `remainder` is taken by the C library. -#}
{%- when Self::Apply(operator, operands) -%} {{ operator.name() }}_of({{ operands|join(", ") }})
{%- when Self::Wrapped(sum) -%} WRAP({{ sum }})
{%- when Self::Clamped(place) -%} big_clamped(&{{ place }})
{%- when Self::Not(operand) -%} !{{ operand }}
{%- when Self::All(tests) -%} {{ tests|join(" && ") }}
{%- endmatch -%}
