"""The {{ language() }} program {{ quote::docstring(origin.source.name()) }}, step by step.

Made by esox with {{ header::options(origin.options) }}. Run it with python3, version 3.9 or later.
"""

{% if uses(Helper::Fail) %}import inspect
{% endif -%}
import sys
{% if uses(Helper::Hang) %}import time
{% endif -%}
{% if uses(Helper::TapeLimit) %}from array import array
{% else if profile.has_tape %}from collections import defaultdict
{% endif %}

# fmt: off
