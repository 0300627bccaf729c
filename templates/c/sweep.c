{%- if !unit.sweeps().is_empty() %}

// Runs its body and takes a stride, until the cell is zero. If that takes long, `sweep` does as many
// whole blocks of rounds as there are. It works out each block before it stores the one before,
// since a load that overlaps a recent store has to wait.
#if defined(BLOCKS)
#define SWEEP(stride, sweep) for (int round = 1; p[0]; p += stride, p = RARELY(round++ == 8) ? sweep(p) : p)
{%- for sweep in unit.sweeps() %}

static inline block swept_{{ loop.index0 }}(const number *p) {
    return (block){ {{- sweep.constants|join("u, ") }}u}
    {%- for term in sweep.terms %}
        + (load({{ self::displaced("p", term.start) }}) & (block){ {{- term.mask|join("u, ") }}u})
        {%- if term.factor != 1 %} * {{ term.factor }}u{% endif %}
    {%- endfor %};
}

static NOINLINE number *sweep_{{ loop.index0 }}(number *p) {
    const block tested = { {{- sweep.tested|join("u, ") }}u};
    block cells = swept_{{ loop.index0 }}(p), zeros = compare({{ self::displaced("p", sweep.tested_start) }}, 0);
    for (; !marks(zeros & tested); p += {{ sweep.advance }}) {
        const block next = swept_{{ loop.index0 }}({{ self::displaced("p", sweep.advance) }});
        zeros = compare({{ self::displaced("p", sweep.advance + sweep.tested_start) }}, 0);
        memcpy({{ self::displaced("p", sweep.start) }}, &cells, sizeof cells);
        cells = next;
    }
    return p;
}
{%- endfor %}
#else
#define SWEEP(stride, sweep) for (; p[0]; p += stride)
#endif
{%- endif %}
