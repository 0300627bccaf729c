{%- import "runtime/signatures.c" as head -%}
{%- if runtime.has(Service::Read) %}{{ head::read(runtime) }};
{% endif -%}
{%- if runtime.has(Service::ReadTwoCharacters) %}{{ head::read_two_characters(runtime) }};
{% endif -%}
{%- if runtime.has(Service::PrintByte) %}{{ head::print_byte(runtime) }};
{% endif -%}
{%- if runtime.has(Service::PrintCharacter) %}{{ head::print_character(runtime) }};
{% endif -%}
{%- if runtime.has(Service::PrintNumber) %}{{ head::print_number(runtime) }};
{% endif -%}
{%- if runtime.has(Service::Hang) %}{{ head::hang(runtime) }};
{% endif -%}
{%- if runtime.has(Service::Finish) %}{{ head::finish(runtime) }};
{% endif -%}
{%- if runtime.has(Service::Fail) %}{{ head::fail(runtime) }};
{% endif -%}
