{#- Writes each `BlockSweep` of src/back/walks/blocks.rs, which explains terms and masks. In `masks`,
    the first is for the tested cells, the second holds the constants, and the rest are for the terms. -#}
{%- if !unit.sweeps().is_empty() %}
{%- let length = unit.cells_per_block() %}

type Block = [Number; {{ length }}];

#[inline(always)]
fn block(t: &mut [Number], start: usize) -> &mut Block {
    array(span(t, start, {{ length }}))
}

#[inline(always)]
fn is_long<const STRIDE: isize>(t: &[Number], p: usize) -> bool {
    (0..4).all(|round| t[p.wrapping_add_signed(round * STRIDE)].0 != 0)
}
{%- for sweep in unit.sweeps() %}

/// What the block of rounds at `p` stores, unless the loop ends in it.
#[inline(always)]
fn swept_{{ loop.index0 }}(t: &mut [Number], p: usize, masks: &[Block; {{ sweep.terms.len() + 2 }}]) -> (Block, bool) {
    {%- let read = sweep.cells_read() %}
    let near = span(t, {{ self::displaced("p", read.start) }}, {{ read.len() }});
    let tested = *block(near, {{ sweep.tested_start - read.start }});
    {%- for term in sweep.terms %}
    let term{{ loop.index0 }} = *block(near, {{ term.start - read.start }});
    {%- endfor %}
    let (mut cells, mut ends) = ([W(0); {{ length }}], false);
    for i in 0..{{ length }} {
        ends |= (tested[i] | !masks[0][i]).0 == 0;
    }
    for i in 0..{{ length }} {
        cells[i] = masks[1][i]
        {%- for term in sweep.terms %} + {% if term.factor != 1 %}W({{ term.factor }}) * {% endif %}(term{{ loop.index0 }}[i] & masks[{{ loop.index0 + 2 }}][i]){% endfor %};
    }
    (cells, ends)
}

/// Does the rounds of a long loop in whole blocks, and leaves the last few. It works out each block
/// before it stores the one before, since a load that overlaps a recent store has to wait.
#[inline(never)]
fn sweep_{{ loop.index0 }}(t: &mut [Number], mut p: usize) -> usize {
    // Masks that the compiler could see through would be taken apart cell by cell.
    let masks = *std::hint::black_box(&[
        [W({{ sweep.tested|join("), W(") }})],
        [W({{ sweep.constants|join("), W(") }})],
        {%- for term in sweep.terms %}
        [W({{ term.mask|join("), W(") }})],
        {%- endfor %}
    ]);
    let mut next = swept_{{ loop.index0 }}(t, p, &masks);
    while let (cells, false) = next {
        next = swept_{{ loop.index0 }}(t, {{ self::displaced("p", sweep.advance) }}, &masks);
        *block(t, {{ self::displaced("p", sweep.start) }}) = cells;
        p = {{ self::displaced("p", sweep.advance) }};
    }
    p
}
{%- endfor %}
{%- endif %}
