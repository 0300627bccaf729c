{%- match self -%}
{%- when Self::Cell(offset) -%} c[{{ self::displaced("P", **offset) }}]
{%- when Self::Field(name) -%} v.{{ name }}
{%- when Self::Wrapping(digits) -%} W({{ digits }})
{%- when Self::Apply(operator, operands) -%} {{ operator.name() }}({{ operands|join(", ") }})
{%- when Self::InPlace(place) -%} {{ place }}.0
{%- when Self::InSum(sum) -%} ({{ sum }}).0
{%- when Self::Clamped(place) -%} {{ place }}.clamped()
{%- when Self::All(tests) -%} {{ tests|join(" && ") }}
{%- endmatch -%}
