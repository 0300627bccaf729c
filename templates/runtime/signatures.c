{#- The heads of the functions that a program calls, for their declarations and their definitions. -#}

{% macro linkage(runtime) -%}
  {% match runtime.setting -%}
    {% when Setting::Optimised %}static NOINLINE {% when Setting::Readable %}static {% when Setting::Debugger -%}
  {% endmatch %}
{%- endmacro %}

{% macro value(runtime) %}{% if runtime.wraps() %}u{% endif %}int{{ runtime.bits() }}_t{% endmacro %}

{% macro print_byte(runtime) %}{{ linkage(runtime) }}void print_byte(unsigned char byte){% endmacro %}

{% macro print_character(runtime) -%}
  {{ linkage(runtime) }}void print_character({{ value(runtime) }} value{% if runtime.has(Service::CharacterRange) %}, const char *at{% endif %})
{%- endmacro %}

{% macro print_number(runtime) %}{{ linkage(runtime) }}void print_number({{ value(runtime) }} value){% endmacro %}

{% macro read(runtime) -%}
  {{ linkage(runtime) }}{{ value(runtime) }} read_{{ runtime.read_noun() }}(
  {%- if runtime.keeps_value() %}{{ value(runtime) }} otherwise{% endif %}
  {%- if runtime.reads(Encoding::Decimal) %}{% if runtime.keeps_value() %}, {% endif %}const char *at
  {%- else if !runtime.keeps_value() %}void{% endif %})
{%- endmacro %}

{% macro read_two_characters(runtime) -%}
  {{ linkage(runtime) }}void read_two_characters(volatile int64_t *one, volatile int64_t *other)
{%- endmacro %}

{% macro ends(runtime) %}{{ linkage(runtime) }}{% if runtime.is_optimised() %}NORETURN {% endif %}void{% endmacro %}

{% macro fail(runtime) %}{{ ends(runtime) }} fail(const char *message, const char *hint, const char *at){% endmacro %}

{% macro finish(runtime) %}{{ ends(runtime) }} finish(void){% endmacro %}

{% macro hang(runtime) %}{{ ends(runtime) }} wait_for_ever(void){% endmacro %}
