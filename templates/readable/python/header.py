"""The {{ language() }} program {{ quote::docstring(origin.source.name()) }}, {{ manner() }}.

Made by esox with {{ header::options(origin.options) }}. Run it with python3, version 3.9 or later.
"""

{% if prints() %}import codecs
{% endif -%}
import os
import sys
{% if uses(Helper::Hang) %}import time
{% endif -%}
{% if profile.has_tape && uses(Helper::TapeLimit) %}from array import array
{% else if profile.has_tape %}from collections import defaultdict
{% endif %}

# fmt: off
