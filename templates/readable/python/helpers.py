{%- import "python/streams.py" as streams -%}
{% if uses(Helper::Fail) || input().is_some() %}

{% endif -%}
{% if let Some(input) = input() -%}
INPUT = iter({{ quote::bytes_literal(Backend::Python, input) }})
{% endif -%}
{% if uses(Helper::Fail) -%}
SOURCE = {{ literal(origin.source.name()) }}
{% endif -%}
{% if uses(Helper::CharacterRange) -%}
HINT = {{ literal(&Fault::negative_character().hint) }}
{% endif -%}
# fmt: on
{%- if profile.has_state() %}


class State:
    """The variables, which the parts of the program share."""
{% for name in profile.variables() %}
    {{ name }} = 0
{%- endfor %}
{%- for name in profile.flags %}
    {{ name }} = 0
{%- endfor %}
{%- if let Some(usage) = profile.usage %}
{%- for name in usage.names %}
    {{ name }} = 0
{%- endfor %}
{%- if usage.has_pointer %}
    pointer = 0
{%- endif %}
{%- if uses(Helper::List) %}
    tape: "Tape"
{%- endif %}
{%- endif %}
{%- endif %}
{%- if uses(Helper::Exit) %}


{{ streams::halt() }}
{%- endif %}
{%- if uses(Helper::List) %}


{% include "readable/python/list.py" %}
{%- endif %}
{%- if profile.has_tape %}
{%- let at %}{% if uses(Helper::TapeLimit) %}, at: str = "?"{% endif %}{% endlet %}
{%- let modulus %}{% if profile.bits() == 8 %}256{% else %}2**{{ profile.bits() }}{% endif %}{% endlet %}


class Tape:
    """A row of cells that grows both ways, and a pointer to one of them."""

    def __init__(self) -> None:
        {%- if uses(Helper::TapeLimit) %}
        self.cells = array("{% match profile.bits() %}{% when 8 %}B{% when 16 %}H{% when 32 %}I{% else %}Q{% endmatch %}", [0, 0])
        self.pointer = self.leftmost = self.rightmost = 0
        {%- else %}
        self.cells: dict[int, int] = defaultdict(int)
        self.pointer = 0
        {%- endif %}

    @property
    def cell(self) -> int:
        """The cell under the pointer. It has {{ profile.bits() }} bits, and wraps around."""
        return self.cells[self.pointer]

    @cell.setter
    def cell(self, value: int) -> None:
        self.cells[self.pointer] = value % {{ modulus }}
{%- if uses(Helper::Move) %}

    def move_by(self, distance: int{{ at }}) -> None:
        {%- if uses(Helper::TapeLimit) %}
        """Move the pointer, and make room for the cell that it comes to."""
        self.pointer += distance
        if self.leftmost <= self.pointer <= self.rightmost:
            return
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
        {%- else %}
        """Move the pointer to the right, or to the left if `distance` is negative."""
        self.pointer += distance
        {%- endif %}
{%- endif %}
{%- if uses(Helper::AddAt) %}

    def add_at(self, offset: int, amount: int{{ at }}) -> None:
        """Add to the cell that is `offset` cells to the right of the pointer."""
        {%- if uses(Helper::TapeLimit) %}
        if amount != 0:
            self.move_by(offset, at)
            self.cell += amount
            self.move_by(-offset, at)
        {%- else %}
        position = self.pointer + offset
        self.cells[position] = (self.cells[position] + amount) % {{ modulus }}
        {%- endif %}
{%- endif %}
{%- endif %}
{%- if uses(Helper::ReadByte) %}


def read_byte({% if profile.keeps_cell_at_end_of_input %}otherwise: int{% endif %}) -> int:
    {%- let otherwise = at_end_of_input() %}
    """Return the next byte of input, or {{ otherwise }} when there is none."""
    {%- if input().is_some() %}
    return next(INPUT, {{ otherwise.trim_matches('`') }})
    {%- else %}
    if not UNREAD:
        UNREAD.extend(read_bytes())
    return UNREAD.pop(0) if UNREAD else {{ otherwise.trim_matches('`') }}


UNREAD = bytearray()
    {%- endif %}
{%- endif %}
{%- if uses(Helper::ReadCharacters) %}


def read_two_characters() -> tuple[int, int]:
    """Return the codes of the first line's first two characters, 0 if missing."""
    if sys.stdin.isatty():
        print({{ literal(PROMPT) }}, file=sys.stderr)
    line = b""
    while len(line) < 8 and not line.endswith(b"\n") and (more := read_bytes()):
        line += more
    text = line.decode(errors="replace").removesuffix("\r\n").removesuffix("\n")
    return ord(text[:1] or "\0"), ord(text[1:2] or "\0")
{%- endif %}
{%- if reads_standard_input() %}


{{ streams::read_bytes("read(1)") }}
{%- endif %}
{%- if uses(Helper::PrintByte) %}


def print_byte(value: int) -> None:
    write_bytes(bytes([value{% if profile.has_cells() && profile.bits() > 8 %} % 256{% endif %}]))
{%- endif %}
{%- if uses(Helper::PrintCharacter) %}


def print_character(code: int{% if uses(Helper::CharacterRange) %}, at: str = "?"{% endif %}) -> None:
    {%- if profile.arithmetic.is_wrapping() %}
    """Print the character that has this code."""
    write_bytes(chr(code).encode())
    {%- else %}
    """Print the character that has this code, or U+FFFD for a surrogate."""
    {%- if uses(Helper::CharacterRange) %}
    if code < 0:
        fail({{ literal(&Fault::negative_character().message) }}, HINT, at)
    if code > 0x10FFFF:
        fail({{ literal(&Fault::beyond_unicode().message) }}, HINT, at)
    {%- endif %}
    write_bytes(("\ufffd" if 0xD800 <= code <= 0xDFFF else chr(code)).encode())
    {%- endif %}
{%- endif %}
{%- if prints() %}


{{ streams::write_bytes() }}
{%- endif %}
{%- if uses(Helper::Hang) %}


def wait_for_ever() -> None:
    """Stand in for a loop that has nothing in it, and so never ends."""
    while True:
        time.sleep(60)
{%- endif %}
{%- if uses(Helper::Fail) %}


def fail(message: str, hint: str, at: str) -> None:
    """Stop with an error. `at` is a line and a column in the source."""
    sys.exit(f"{SOURCE}:{at}: error: {message}\nhint: {hint}")
{%- endif %}


if __name__ == "__main__":
    {%- if profile.parts > 500 %}
    sys.setrecursionlimit({{ profile.parts + 1000 }})
    {%- endif %}
    try:
        main()
    {%- if uses(Helper::Exit) %}
    except Halt:
        pass
    {%- endif %}
    except BrokenPipeError:  # A reader that has seen enough is not an error.
        os._exit(0)
    except OSError as error:
        print(f"error: {error}", file=sys.stderr)
        os._exit(1)  # At a usual exit, Python would try the write again.
