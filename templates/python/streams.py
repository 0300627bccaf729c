{#- Standard input and output, for every style. IDLE and Jupyter replace the streams with ones that
    take only text, and the program shares them with whatever runs next. -#}

{% macro write_bytes() -%}
DECODER = codecs.getincrementaldecoder("utf-8")("replace")


def write_bytes(data: bytes) -> None:
    if not hasattr(sys.stdout, "buffer"):  # IDLE and Jupyter take only text.
        return print(DECODER.decode(data), end="")
    sys.stdout.flush()
    while data:
        data = data[sys.stdout.buffer.write(data) :]
    sys.stdout.flush()
{%- endmacro %}

{% macro read_bytes(read) -%}
def read_bytes() -> bytes:
    """Return the next piece of input, which is empty at the end."""
    if input.__module__ != "builtins":  # In Jupyter, an empty answer ends the input.
        try:
            return (line + "\n").encode() if (line := input()) else b""
        except (EOFError, NotImplementedError):
            return b""
    if not hasattr(sys.stdin, "buffer"):  # IDLE gives only text.
        return sys.stdin.readline().encode()
    return sys.stdin.buffer.{{ read }}
{%- endmacro %}

{% macro halt() -%}
class Halt(Exception):
    """Ends the program, and leaves Python running."""
{%- endmacro %}
