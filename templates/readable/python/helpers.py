{%- let runtime = runtime() -%}
{%- let constants = runtime.declarations()? -%}
{% if !constants.is_empty() %}

{{ constants }}{% endif -%}
# fmt: on
{%- if features.has_state() %}


class State:
    """The variables, which the parts of the program share."""
{% for name in features.variables() %}
    {{ name }} = 0
{%- endfor %}
{%- for name in features.flags %}
    {{ name }} = 0
{%- endfor %}
{%- if let Some(usage) = features.usage %}
{%- for name in usage.names %}
    {{ name }} = 0
{%- endfor %}
{%- if usage.has_pointer %}
    pointer = 0
{%- endif %}
{%- if uses(TapeHelper::List) %}
    tape: "Tape"
{%- endif %}
{%- endif %}
{%- endif %}
{%- if uses(TapeHelper::List) %}


{% include "readable/python/list.py" %}
{%- endif %}
{%- if features.has_tape %}
{%- let at %}{% if uses(TapeHelper::TapeLimit) %}, at: str = "?"{% endif %}{% endlet %}
{%- let modulus %}{% if features.bits() == 8 %}256{% else %}2**{{ features.bits() }}{% endif %}{% endlet %}


class Tape:
    """A row of cells that {{ growth() }}, and a pointer to one of them."""

    def __init__(self) -> None:
        {%- if uses(TapeHelper::TapeLimit) %}
        self.cells = array("{% match features.bits() %}{% when 8 %}B{% when 16 %}H{% when 32 %}I{% else %}Q{% endmatch %}", [0, 0])
        self.pointer = self.leftmost = self.rightmost = 0
        {%- else %}
        self.cells: dict[int, int] = defaultdict(int)
        self.pointer = 0
        {%- endif %}

    @property
    def cell(self) -> int:
        """The cell under the pointer. It has {{ features.bits() }} bits{% if cells_wrap() %}, and wraps around{% endif %}."""
        return self.cells[self.pointer]

    @cell.setter
    def cell(self, value: int) -> None:
        self.cells[self.pointer] = value % {{ modulus }}
{%- if uses(TapeHelper::Move) %}

    def move_by(self, distance: int{{ at }}) -> None:
        {%- if uses(TapeHelper::TapeLimit) %}
        """Move the pointer, and make room for the cell that it comes to."""
        self.pointer += distance
        if self.leftmost <= self.pointer <= self.rightmost:
            return
        {%- if ends_on_the_left() %}
        if self.pointer < 0:
            hint = {{ literal(&Fault::left_of_first_cell().hint) }}
            fail({{ literal(&Fault::left_of_first_cell().message) }}, hint, at)
        {%- endif %}
        self.leftmost = min(self.leftmost, self.pointer)
        self.rightmost = max(self.rightmost, self.pointer)
        if self.rightmost - self.leftmost >= {{ tape_limit() }}:
            fail(
                {{ literal(&tape_fault().message) }},
                {{ literal(&tape_fault().hint) }},
                at,
            )
        # Negative indexes count from the end, so new cells go in the middle.
        try:
            while not -(half := len(self.cells) // 2) <= self.pointer < half:
                self.cells[half:half] = array(self.cells.typecode, [0, 0]) * half
        except MemoryError:
            fail(
                {{ literal(&Fault::tape_memory().message) }},
                {{ literal(&Fault::tape_memory().hint) }},
                at,
            )
        {%- else if let Some(size) = program.ring_size() %}
        """Move the pointer round the ring."""
        self.pointer = (self.pointer + distance) % {{ size }}
        {%- else %}
        """Move the pointer to the right, or to the left if `distance` is negative."""
        self.pointer += distance
        {%- endif %}
{%- endif %}
{%- if uses(TapeHelper::AddAt) %}

    def add_at(self, offset: int, amount: int{{ at }}) -> None:
        """Add to the cell that is `offset` cells to the right of the pointer."""
        {%- if uses(TapeHelper::TapeLimit) %}
        if amount != 0:
            self.move_by(offset, at)
            self.cell += amount
            self.move_by(-offset, at)
        {%- else %}
        position = {% if let Some(size) = program.ring_size() %}(self.pointer + offset) % {{ size }}{% else %}self.pointer + offset{% endif %}
        self.cells[position] = (self.cells[position] + amount) % {{ modulus }}
        {%- endif %}
{%- endif %}
{%- endif %}
{%- if uses(TapeHelper::CheckedSum) %}
{%- let faults = overflow_faults() %}


def checked_sum(value: int, amount: int, at: str = "?") -> int:
    """Return a sum that must fit a cell without wrapping."""
    hint = {{ literal(&faults.too_low.hint) }}
    if value + amount < 0:
        fail({{ literal(&faults.too_low.message) }}, hint, at)
    if value + amount > {{ features.modulus() - 1 }}:
        fail({{ literal(&faults.too_high.message) }}, hint, at)
    return value + amount
{%- endif %}
{{- runtime }}


if __name__ == "__main__":
    {%- if features.parts > 500 %}
    sys.setrecursionlimit({{ features.parts + 1000 }})
    {%- endif %}
    {%- let start = "main()" %}
    {% include "runtime/entry.py" %}
