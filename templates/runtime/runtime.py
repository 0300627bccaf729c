{#- IDLE and Jupyter replace the streams with ones that take only text, and the program shares them
    with whatever runs next. Readable code gathers no output, so a `print` can be added to it. -#}
{%- let modulus %}{% if bits() == 8 %}256{% else %}2**{{ bits() }}{% endif %}{% endlet -%}
{%- let gathers = is_optimised() -%}
{#- Makes sure that UNREAD has a byte, or the mark of the end. -#}
{%- let refill %}{% if fixed_input().is_none() %}if not UNREAD:
        {%- if gathers && prints() %}
        flush_output()  # The output is shown before a read that could wait.
        {%- endif %}
        UNREAD.extend(read_bytes()[::-1] or [-1])
    {% endif %}{% endlet -%}
{%- let flush %}{% if gathers && prints() %}flush_output()
    {% endif %}{% endlet %}
{%- if has(Service::Finish) %}


class Halt(Exception):
    """Ends the program, and leaves Python running."""
{%- endif %}
{%- if has(Service::Read) %}


def read_{{ read_noun() }}({% if keeps_value() %}otherwise: int{% endif %}
    {%- if reads(Encoding::Decimal) %}{% if keeps_value() %}, {% endif %}at: str = "?"{% endif %}) -> int:
    """Return the next {{ read_noun() }} of input, or {{ at_end_in_comment() }} when there is none."""
    {%- match program.input_encoding %}
    {%- when Encoding::Byte %}
    {{ refill }}return UNREAD.pop() if UNREAD[-1] >= 0 else {{ at_end() }}
    {%- when Encoding::Character %}
    character = next_character()
    return ord(character){% if bits() < 32 %} % {{ modulus }}{% endif %} if character else {{ at_end() }}
    {%- when Encoding::Decimal %}
    word = bytearray()
    for byte in iter(next_byte, -1):
        if not bytes([byte]).isspace():
            word.append(byte)
        elif word:
            break
    if not word:
        return {{ at_end() }}
    digits = word.removeprefix(b"-")
    if not digits.isdigit():
        hint = {{ literal(&Fault::not_a_number().hint) }}
        fail({{ literal(&Fault::not_a_number().message) }}, hint, at)
    value = int(digits[-64:])  # Earlier digits make no difference to a cell.
    return (value if word == digits else -value) % {{ modulus }}
    {%- endmatch %}
{%- endif %}
{%- if has(Service::ReadTwoCharacters) %}


def read_two_characters() -> tuple[int, int]:
    """Return the codes of the first line's first two characters, 0 if missing."""
    if sys.stdin.isatty():
        prompt = {{ literal(PROMPT) }}
        print(prompt, end="", file=sys.stderr, flush=True)
    data = b""
    while len(data) < {{ ENOUGH_FOR_TWO_CHARACTERS }} and b"\n" not in data and (more := read_bytes()):
        data += more
    line = data.decode(errors="replace").replace("\r\n", "\n").split("\n")[0]
    return ord(line[:1] or "\0"), ord(line[1:2] or "\0")
{%- endif %}
{%- if reads(Encoding::Character) %}


def next_character() -> str:
    """Return "" at the end of input. Bytes that are not UTF-8 give U+FFFD."""
    while not UNREAD_CHARACTERS:
        if (byte := next_byte()) < 0:
            UNREAD_CHARACTERS.extend(INPUT_DECODER.decode(b"", final=True) or [""])
        else:
            UNREAD_CHARACTERS.extend(INPUT_DECODER.decode(bytes([byte])))
    return UNREAD_CHARACTERS.pop(0)
{%- endif %}
{%- if reads(Encoding::Character) || reads(Encoding::Decimal) %}


def next_byte() -> int:
    """Return -1 at the end of input."""
    {{ refill }}return UNREAD.pop() if UNREAD[-1] >= 0 else -1
{%- endif %}
{%- if reads_standard_input() %}


def read_bytes() -> bytes:
    """Return the next piece of input, which is empty at the end."""
    if input.__module__ != "builtins":  # In Jupyter, an empty answer ends the input.
        try:
            return (line + "\n").encode() if (line := input()) else b""
        except (EOFError, NotImplementedError):
            return b""
    # IDLE gives only text. A Windows console gives Enter as two bytes, but not as text.
    if not hasattr(sys.stdin, "buffer") or (os.name == "nt" and sys.stdin.isatty()):
        return sys.stdin.readline().encode()
    try:
        return sys.stdin.buffer.{% if gathers %}read1(8192){% else %}read(1){% endif %}
    except OSError as error:
        sys.exit(f"error: cannot read the input: {error.strerror}")
{%- endif %}
{%- if has(Service::PrintByte) %}
{%- let byte %}value{% if wraps() && bits() > 8 %} % 256{% endif %}{% endlet %}


def print_byte(value: int) -> None:
    {%- if gathers %}
    OUTPUT.append({{ byte }})
    if len(OUTPUT) >= 8192 or OUTPUT_IS_WATCHED:
        flush_output()
    {%- else %}
    write_bytes(bytes([{{ byte }}]))
    {%- endif %}
{%- endif %}
{%- let print_bytes %}{% if gathers %}print_bytes{% else %}write_bytes{% endif %}{% endlet %}
{%- if has(Service::PrintCharacter) %}


def print_character(code: int{% if has(Service::CharacterRange) %}, at: str = "?"{% endif %}) -> None:
    """Print the character that has this code{% if bits() > 8 %}, or U+FFFD for a surrogate{% endif %}."""
    {%- if has(Service::CharacterRange) %}
    {%- if !wraps() %}
    if code < 0:
        fail({{ literal(&Fault::negative_character().message) }}, HINT, at)
    {%- endif %}
    if code > 0x10FFFF:
        fail({{ literal(&beyond_unicode().message) }}, HINT, at)
    {%- endif %}
    {{ print_bytes }}({% if bits() > 8 %}("\ufffd" if 0xD800 <= code <= 0xDFFF else chr(code)){% else %}chr(code){% endif %}.encode())
{%- endif %}
{%- if has(Service::PrintNumber) %}


def print_number(value: int) -> None:
    """Print the value in decimal, on a line of its own."""
    {{ print_bytes }}(b"%d\n" % value)
{%- endif %}
{%- if gathers && prints_several_bytes() %}


def print_bytes(text: bytes) -> None:
    OUTPUT.extend(text)
    if len(OUTPUT) >= 8192 or OUTPUT_IS_WATCHED:
        flush_output()
{%- endif %}
{%- if gathers && prints() %}


def flush_output() -> None:
    if OUTPUT:
        write_bytes(bytes(OUTPUT))
        OUTPUT.clear()
{%- endif %}
{%- if prints() %}


def write_bytes(data: bytes) -> None:
    if not hasattr(sys.stdout, "buffer"):  # IDLE and Jupyter take only text.
        return print(OUTPUT_DECODER.decode(data), end="")
    sys.stdout.flush()
    while data:
        data = data[sys.stdout.buffer.write(data) :]
    sys.stdout.flush()
{%- endif %}
{%- if has(Service::Hang) %}


def wait_for_ever() -> None:
    """Stand in for a loop that never ends, and does nothing."""
    {{ flush }}while True:
        time.sleep(60)
{%- endif %}
{%- if has(Service::Fail) %}


def fail(message: str, hint: str, at: str) -> None:
    """Stop with an error. `at` is a line and a column in the source."""
    {{ flush }}sys.exit(f"{SOURCE}:{at}: error: {message}\nhint: {hint}")
{%- endif %}
