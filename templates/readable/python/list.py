class Tape:
    """A list of cells that starts as zeros, and grows both ways."""

    def __init__(self) -> None:
        self.right: list[int] = []  # Cells 0, 1, 2 and so on.
        self.left: list[int] = []  # Cells -1, -2, -3 and so on.

    def __getitem__(self, index: int) -> int:
        cells, offset = (self.right, index) if index >= 0 else (self.left, -index - 1)
        return cells[offset] if offset < len(cells) else 0

    def __setitem__(self, index: int, value: int) -> None:
        cells, offset = (self.right, index) if index >= 0 else (self.left, -index - 1)
        cells.extend([0] * (offset + 1 - len(cells)))
        cells[offset] = value
{%- if uses(TapeHelper::TapeLimit) %}

    def check_size(self, at: str) -> None:
        """Stop a loop that goes on and on along the tape."""
        if len(self.left) + len(self.right) > {{ longest_list() }}:
            fail(
                {{ literal(&tape_fault().message) }},
                {{ literal(&tape_fault().hint) }},
                at,
            )
{%- endif %}
