{#- `walk` looks ahead without a check, as far as `Program::margin` in src/ir/mod.rs allows: three
    strides of `SLACK` cells, which is also room for seven strides of 100. -#}
{%- if unit.needs(Helper::Walk) %}

/// Does `work` and takes a stride, until the cell is zero. One bounds check serves several rounds.
#[inline({% if unit.is_large %}never{% else %}always{% endif %})]
fn walk<const STRIDE: isize>(t: &mut [Number], mut p: usize, mut work: impl FnMut(&mut Window)) -> usize {
    // The margin has room to look three of the longest strides ahead.
    let rounds: isize = if STRIDE.abs() <= 100 { 8 } else { 4 };
    let ahead = ((rounds - 1) * STRIDE).unsigned_abs();
    let behind = if STRIDE < 0 { ahead } else { 0 };
    loop {
        let cells = span(t, p - P - behind, 2 * P + 1 + ahead);
        for round in 0..rounds {
            let c: &mut Window = array(&mut cells[behind.wrapping_add_signed(round * STRIDE)..]);
            if c[P].0 == 0 {
                return p.wrapping_add_signed(round * STRIDE);
            }
            work(c);
        }
        p = p.wrapping_add_signed(rounds * STRIDE);
    }
}
{%- endif %}
{#- Two functions for each scan: one for the first five cells, and one for the rest of the way. That
    looks at 64 cells at a time, whatever their width, and takes from `Lanes` in src/back/search.rs
    only whether to do so. `BLANK_END` there must leave room for those cells. -#}
{%- for search in unit.searches %}
{%- let sign = search.sign() %}
{%- let step = search.stride.unsigned_abs() %}
{%- let is_left = search.is_leftward() %}
{%- let fails = search.wanted != 0 %}
{%- let for_failing %}{% if fails %}, at: &str{% endif %}{% endlet %}

/// Most scans are short, and are over before a call would pay.
#[inline({% if unit.is_large %}never{% else %}always{% endif %})]
fn {{ search.name }}(t: &mut [Number], p: usize{{ for_failing }}) -> usize {
    let near = span(t, p{% if is_left %} - {{ 4 * step }}{% endif %}, {{ 4 * step + 1 }});
    match (0..5).find(|round| near[{% if is_left %}(4 - round){% else %}round{% endif %} * {{ step }}].0 == {{ search.wanted }}) {
        Some(round) => p {{ sign }} round * {{ step }},
        None => {{ search.name }}_far(t, p {{ sign }} {{ 5 * step }}{% if fails %}, at{% endif %}),
    }
}

#[inline(never)]
fn {{ search.name }}_far(t: &mut [Number], mut p: usize{{ for_failing }}) -> usize {
    {%- if search.lanes.is_some() %}
    static WEIGHTS: Weights = weights({{ step }}, {{ is_left }});
    // Weights that the compiler could see through would be taken apart cell by cell.
    let weights = std::hint::black_box(&WEIGHTS);
    {%- endif %}
    {% if fails %}while p {% if is_left %}> {{ BLANK_END }}{% else %}< t.len() - {{ BLANK_END }}{% endif %}{% else %}loop{% endif %} {
        {%- if search.lanes.is_some() %}
        let cells = span(t, p{% if is_left %} - 63{% endif %}, 64);
        if marks(cells, {{ search.wanted }}, weights, |any, mark| any | mark) != 0 {
            return p {{ sign }} distance_to({{ search.wanted }}, array(cells), weights);
        }
        p {{ sign }}= {{ 64u32.div_ceil(*step) * step }};
        {%- else %}
        if t[p].0 == {{ search.wanted }} {
            return p;
        }
        p {{ sign }}= {{ step }};
        {%- endif %}
    }
    {%- if fails %}
    fail({{ unit.faults.tape_limit|join(",\n        ") }}, at);
    p
    {%- endif %}
}
{%- endfor %}
{%- if unit.searches_by_blocks() %}

/// For each of 64 cells (a loop over fewer is unrolled, and not made into vectors): more
/// the sooner a scan steps on it, and 0 if it never does.
type Weights = [u8; 64];

const fn weights(step: usize, is_leftward: bool) -> Weights {
    let (mut weights, mut distance) = ([0; 64], 0);
    while distance < 64 {
        weights[if is_leftward { 63 - distance } else { distance }] = 64 - distance as u8;
        distance += step;
    }
    weights
}

/// The weight of each cell that is `wanted`, and 0 for the others, combined into one number. Written
/// so, this becomes a few vector instructions.
#[inline(always)]
fn marks(cells: &[Number], wanted: u{{ unit.bits }}, weights: &Weights, combine: fn(u8, u8) -> u8) -> usize {
    let (mut marks, mut combined) = (*weights, 0);
    for i in 0..64 {
        marks[i] &= u8::from(cells[i].0 == wanted).wrapping_neg();
    }
    for mark in marks {
        combined = combine(combined, mark);
    }
    combined as usize
}

#[inline(never)]
fn distance_to(wanted: u{{ unit.bits }}, cells: &[Number; 64], weights: &Weights) -> usize {
    64 - marks(cells, wanted, weights, Ord::max)
}
{%- endif %}
