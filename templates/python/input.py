{%- if unit.needs(Helper::StandardInput) %}


unread = bytearray()
input_has_ended = False


{{ streams::read_bytes("read1(8192)") }}


def read_byte(at_end: int) -> int:
    """The output is shown before a read that could wait."""
    global input_has_ended
    if not unread and not input_has_ended:
        flush()
        try:
            unread.extend(read_bytes()[::-1])
        except OSError as error:
            sys.exit(f"error: cannot read the input: {error.strerror}")
        input_has_ended = not unread
    return unread.pop() if unread else at_end
{%- else if unit.needs(Helper::ReadByte) %}


# The input was fixed at translation.
unread = iter(bytes([
    {%- for row in unit.fixed_input %}
    {{ row }},
    {%- endfor %}
]))


def read_byte(at_end: int) -> int:
    return next(unread, at_end)
{%- endif %}
{%- if unit.needs(Helper::ReadCharacters) %}


def read_two_characters() -> tuple[int, int]:
    """The first two characters of the first line; a missing one is 0."""
    if sys.stdin.isatty():
        print("Type up to two characters, then Enter: ", end="", file=sys.stderr, flush=True)
    line = bytearray()
    while len(line) < 8 and not line.endswith(b"\n") and (byte := read_byte(-1)) >= 0:
        line.append(byte)
    text = line.decode(errors="replace").removesuffix("\r\n").removesuffix("\n") + "\0\0"
    return ord(text[0]), ord(text[1])
{%- endif %}
