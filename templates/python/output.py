output = bytearray()
{%- if unit.needs(Helper::Output) %}
output_is_watched = not hasattr(sys.stdout, "buffer") or sys.stdout.isatty()
{%- endif %}
{{ streams::write_bytes() }}


def flush() -> None:
    try:
        if output:
            write_bytes(bytes(output))
            output.clear()
    # At a usual exit, Python would try the write again and complain.
    except BrokenPipeError:  # Nobody is reading any more.
        os._exit(0)
    except OSError as error:
        print(f"error: cannot write the output: {error.strerror}", file=sys.stderr)
        os._exit(1)
{%- if unit.needs(Helper::Fail) %}


def fail(line: int, column: int, message: bytes, hint: bytes) -> None:
    flush()
    name = {{ unit.source_name }}.decode()
    sys.exit(f"{name}:{line}:{column}: error: {message.decode()}\nhint: {hint.decode()}")
{%- endif %}
{%- if unit.needs(Helper::Halt) %}


{{ streams::halt() }}
{%- endif %}
{%- if unit.needs(Helper::Hang) %}


def hang() -> None:
    """The source loops for ever here, and does nothing more."""
    flush()
    while True:
        time.sleep(60)
{%- endif %}
{%- if unit.needs(Helper::Byte) %}


def print_byte(value: int) -> None:
    output.append(value{% if unit.bits > 8 %} & 255{% endif %})
    if len(output) >= 8192 or (output_is_watched and output[-1] == 10):
        flush()
{%- endif %}
{%- if unit.needs(Helper::Text) || unit.needs(Helper::Character) %}


def print_bytes(text: bytes) -> None:
    output.extend(text)
    if len(output) >= 8192 or (output_is_watched and 10 in text):
        flush()
{%- endif %}
{%- if unit.needs(Helper::Cells) %}


def print_cells(p: int, table: tuple[tuple[int, int, int], ...]) -> None:
    """Each entry prints the cell at an offset plus an amount, so many times."""
    for offset, amount, times in table:
        for _ in range(times):
            print_byte((tape[p + offset] + amount) & 255)
{%- endif %}
{%- if unit.needs(Helper::Character) %}


def print_character(code: int{% if !unit.wraps %}, line: int, column: int{% endif %}) -> None:
    {%- if !unit.wraps %}
    if code < 0:
        fail(line, column, {{ unit.faults.negative_character|join(",\n             ") }})
    if code > 0x10FFFF:
        fail(line, column, {{ unit.faults.beyond_unicode|join(",\n             ") }})
    if 0xD800 <= code <= 0xDFFF:
        code = 0xFFFD
    {%- endif %}
    print_bytes(chr(code).encode())
{%- endif %}
