{%- if unit.needs(Helper::Quotient) %}

// A divisor of 0 stands for one more than the greatest number.
static number quotient_of(number a, number b) { return b ? a / b : 0; }
{%- endif %}
{%- if unit.needs(Helper::Remainder) %}

static number remainder_of(number a, number b) { return b ? a % b : a; }
{%- endif %}
{%- if unit.needs(Helper::Minimum) %}

static number minimum_of(number a, number b) { return a < b ? a : b; }
{%- endif %}
