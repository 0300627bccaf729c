{%- match self -%}
{%- when Self::Cell(offset) -%} t[{{ self::displaced("p", **offset) }}]
{%- when Self::Apply { operator, operands, is_left_single, right_constant } -%}
    {%- let left %}{% if is_left_single %}{{ operands[0] }}{% else %}({{ operands[0] }}){% endif %}{% endlet -%}
    {%- match (operator, right_constant) -%}
    {%- when (Operator::Quotient, Some(_)) -%} ({{ left }} // {{ operands[1] }})
    {%- when (Operator::Remainder, Some(_)) -%} ({{ left }} % {{ operands[1] }})
    {%- when (Operator::Minimum, Some(1)) -%} (1 if {{ operands[0] }} else 0)
    {%- when (Operator::Minimum, _) -%} min({{ operands|join(", ") }})
    {%- else -%} {{ operator.name() }}({{ operands|join(", ") }})
    {%- endmatch -%}
{%- when Self::Masked(sum, mask) -%} ({{ sum }}) & {{ mask }}
{%- when Self::Not(operand) -%} not {{ operand }}
{%- when Self::All(tests) -%} {{ tests|join(" and ") }}
{%- endmatch -%}
