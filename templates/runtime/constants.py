{%- if let Some(input) = runtime.fixed_input() -%}
UNREAD = [-1, *reversed({{ quote::bytes_literal(Backend::Python, input) }})]  # The input was fixed at translation.
{% else if runtime.has(Service::Read) -%}
UNREAD: list[int] = []  # The next byte is last, and -1 is the end of input.
{% endif -%}
{% if runtime.reads(Encoding::Character) -%}
UNREAD_CHARACTERS: list[str] = []
INPUT_DECODER = codecs.getincrementaldecoder("utf-8")("replace")
{% endif -%}
{% if runtime.prints() -%}
OUTPUT_DECODER = codecs.getincrementaldecoder("utf-8")("replace")
{% if runtime.is_optimised() -%}
OUTPUT = bytearray()
# On a terminal, output must be seen even if Ctrl-C comes next.
OUTPUT_IS_WATCHED = not hasattr(sys.stdout, "buffer") or sys.stdout.isatty()
{% endif -%}
{% endif -%}
{% if runtime.has(Service::Fail) -%}
SOURCE = {{ runtime.literal(runtime.source_name) }}
{% endif -%}
{% if runtime.has(Service::CharacterRange) -%}
HINT = {{ runtime.literal(&runtime.beyond_unicode().hint) }}
{% endif -%}
