// The {{ language() }} program {{ quote::comment(origin.source.name()) }}, {{ manner() }}.
//
// Made by esox with {{ header::options(origin.options) }}. Build it with: rustc --edition 2021 -O FILE.rs
{% if features.parts > 0 %}
// The program keeps every step of its source, even one that has no effect.
#![allow(dead_code, unused_variables)]
{% else if features.has_stores || has_plain_variables() %}
// The program keeps every step of its source, even one that has no effect.
#![allow(unused_assignments, unused_variables)]
{% else if has_idle_stores() %}
// A variable may be given a value, or be open to change, where the source makes no use of that.
#![allow(unused_assignments, unused_mut)]
{% endif %}
{%- if has_unusual_names() %}
#![allow(non_snake_case)]
{% endif %}
{% if features.has_tape -%}
use std::collections::VecDeque;
{% endif -%}
{% if features.has_registers() -%}
use std::hint::black_box;
{% endif -%}
{% if has_wrapping_variables() -%}
use std::num::Wrapping;
{% endif -%}
{% if features.has_registers() -%}
use std::ops::{AddAssign, SubAssign};
{% endif -%}
{% if uses(TapeHelper::List) -%}
use std::ops::{Index, IndexMut};
{% endif -%}
{% if features.has_tape || features.has_registers() || has_wrapping_variables() || uses(TapeHelper::List) %}
{% endif -%}
#[rustfmt::skip]
