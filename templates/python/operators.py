{%- if unit.needs(Helper::QuotientByValue) %}


def quotient(a: int, b: int) -> int:
    """A divisor of 0 stands for one more than the greatest number."""
    return a // b if b else 0
{%- endif %}
{%- if unit.needs(Helper::RemainderByValue) %}


def remainder(a: int, b: int) -> int:
    return a % b if b else a
{%- endif %}
