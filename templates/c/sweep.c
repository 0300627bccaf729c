{#- Writes each `BlockSweep` of src/back/walks/blocks.rs, which explains terms and masks. -#}
{%- if !unit.sweeps().is_empty() %}

// A sweep does the rounds of a long loop in whole blocks, and leaves the last few. It works out each
// block before it stores the one before, since a load that overlaps a recent store has to wait.
#if defined(BLOCKS)
#define SWEEP(stride, sweep) if (p[0] && p[stride] && p[2 * stride] && p[3 * stride]) p = sweep(p)
{%- for sweep in unit.sweeps() %}

static inline block swept_{{ loop.index0 }}(const number *p) {
    {%- if sweep.terms.is_empty() %}
    (void)p;
    {%- endif %}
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
#define SWEEP(stride, sweep) (void)0
#endif
{%- endif %}
