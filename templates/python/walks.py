{#- Moves `p` to the first zero. With bytes, a long scan looks at 64 cells at a time: `find` gives -1
    if none is zero, and the mask makes that a step to the last of them. The margin must hold them:
    64 steps of 16 cells are four times `SLACK`, within `Program::margin` in src/ir/mod.rs. -#}
{%- macro scan(stride) -%}
{%- let sign = self::sign(stride.is_negative()) -%}
{%- let step = stride.abs() -%}
{%- if step == 1 && stride.is_positive() -%} p = t.index(0, p)
{%- else if unit.tape_is_bytes() && step == 1 -%} p = t.rindex(0, 0, p + 1)
{%- else if unit.tape_is_bytes() && step <= 16 -%}
    while t[p]: p {{ sign }}= {{ step }} * (t[p : p {{ sign }} {{ 64 * step }} : {{ stride }}].find(0) & 63) if t[p {{ sign }} {{ step }}] and t[p {{ sign }} {{ 2 * step }}] else {{ step }}
{%- else -%} while t[p]: p {{ sign }}= {{ step }}
{%- endif -%}
{%- endmacro -%}

{#- The cell at `offset` in each round from `start` up to `end`. -#}
{%- macro lane(start, end, offset, stride) -%}
t[{{ self::displaced(start, offset.to_owned()) }} : {{ self::displaced(end, offset.to_owned()) }} : {{ stride }}]
{%- endmacro -%}

{%- macro repeated(value, times) -%}
{%- if unit.tape_is_bytes() %}bytes([{{ value }}]){% else %}[{{ value }}]{% endif %} * {{ times }}
{%- endmacro -%}
