"""The {{ language() }} program {{ quote::docstring(origin.source.name()) }}, {{ manner() }}.

Made by esox with {{ header::options(origin.options) }}. Run it with python3, version 3.9 or later.
"""

{% let runtime = runtime() -%}
{% include "runtime/imports.py" -%}
{% if features.has_tape && uses(TapeHelper::TapeLimit) %}from array import array
{% else if features.has_tape %}from collections import defaultdict
{% endif %}

# fmt: off
