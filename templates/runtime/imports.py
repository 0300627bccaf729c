{% if runtime.prints() || runtime.reads(Encoding::Character) %}import codecs
{% endif -%}
{% if runtime.has(Service::Finish) %}import contextlib
{% endif -%}
import os
{% if runtime.is_optimised() %}import signal
{% endif -%}
import sys
{% if runtime.has(Service::Hang) %}import time
{% endif -%}
