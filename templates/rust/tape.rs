{% if unit.main.uses.cells -%}
/// The cells around the pointer, which is on the one at index `P`.
type Window = [Number; 2 * P + 1];
const P: usize = {{ unit.tape.reach }};

{% endif -%}
/// Enough spare cells on each side for the program to run from one check of the pointer to the next.
const MARGIN: usize = {{ unit.tape.margin }};

{% if unit.tape.ring.is_some() || (!unit.main.uses.cells && !unit.needs(Helper::Growth)) -%}
#[allow(dead_code)]
{% endif -%}
struct Tape {
    cells: Vec<Number>,
    {%- if unit.needs(Helper::Growth) %}
    {%- if unit.tape.ring.is_some() %}
    /// Between these, the pointer is so far from the ring's ends that the program can use the cells around it.
    {%- else %}
    /// The ends of the cells that the pointer has reached.
    {%- endif %}
    leftmost: usize,
    rightmost: usize,
    {%- endif %}
    {%- if unit.needs(Helper::Detour) %}
    /// The index of one fixed cell, which changes when the tape grows to the left.
    origin: usize,
    {%- endif %}
}

impl Tape {
    const START: usize = MARGIN + {{ unit.tape.pointer }};

    fn new() -> Self {
        let {% if !unit.tape.rows.is_empty() %}mut {% endif %}cells = vec![W(0); MARGIN + {{ unit.tape.length }} + MARGIN];
        {%- if !unit.tape.rows.is_empty() %}
        const PRECOMPUTED: &[u{{ unit.bits }}] = &[
            {%- for row in unit.tape.rows %}
            {{ row }},
            {%- endfor %}
        ];
        for (cell, value) in cells[MARGIN..].iter_mut().zip(PRECOMPUTED) {
            *cell = W(*value);
        }
        {%- endif %}
        Self { cells
            {%- if unit.needs(Helper::Growth) %}, {% if unit.tape.ring.is_some() %}leftmost: MARGIN + {{ unit.tape.reach }}, rightmost: MARGIN + {{ unit.tape.length - 1 - unit.tape.reach }}{% else %}leftmost: MARGIN, rightmost: MARGIN + {{ unit.tape.length - 1 }}{% endif %}{% endif %}
            {%- if unit.needs(Helper::Detour) %}, origin: 0{% endif %} }
    }
    {%- if unit.needs(Helper::Growth) && unit.tape.ring.is_some() %}

    /// Moves the pointer by `distance`, and turns the ring so that it is in the middle.
    #[cold]
    #[inline(never)]
    fn reach(&mut self, p: usize, distance: i64, _at: &str) -> usize {
        const SIZE: usize = {{ unit.tape.length }};
        let turn = (p as i64 + distance - Self::START as i64).rem_euclid(SIZE as i64);
        self.cells[MARGIN..MARGIN + SIZE].rotate_left(turn as usize);
        Self::START
    }
    {%- else if unit.needs(Helper::Growth) %}

    /// Moves the pointer by `distance`, and grows the tape to hold it.
    #[cold]
    #[inline(never)]
    fn reach(&mut self, p: usize, distance: i64, at: &str) -> usize {
        const LIMIT: i64 = {{ unit.tape.limit }};
        let (target, length, margin) = (p as i64 + distance, self.cells.len(), MARGIN as i64);
        {%- if unit.tape.ends_on_the_left %}
        if target < self.leftmost as i64 {
            fail({{ unit.faults.left_of_first_cell|join(", ") }}, at);
        }
        {%- endif %}
        let (low, high) = (target.min(self.leftmost as i64), target.max(self.rightmost as i64));
        let span = high - low + 1;
        if span > LIMIT {
            fail({{ unit.faults.tape_limit|join(",\n                ") }}, at);
        }
        let with_spare = |lacking: i64| if lacking > 0 { lacking + span.min(LIMIT - span) } else { 0 };
        let (left, right) = (with_spare(margin - low), with_spare(high + margin + 1 - length as i64));
        if left + right > 0 {
            let more = (left + right).min(isize::MAX as i64) as usize;
            if self.cells.try_reserve_exact(more).is_err() {
                fail({{ unit.faults.tape_memory|join(",\n                    ") }}, at);
            }
            self.cells.resize(length + more, W(0));
            self.cells.rotate_right(left as usize);
            {%- if unit.needs(Helper::Detour) %}
            self.origin += left as usize;
            {%- endif %}
        }
        (self.leftmost, self.rightmost) = ((left + low) as usize, (left + high) as usize);
        (left + target) as usize
    }
    {%- endif %}
}
{%- if unit.main.uses.cells %}

#[inline(always)]
fn window(t: &mut [Number], p: usize) -> &mut Window {
    array(span(t, p - P, 2 * P + 1))
}

/// The first `N` of these cells.
#[inline(always)]
fn array<const N: usize>(cells: &mut [Number]) -> &mut [Number; N] {
    std::convert::TryInto::try_into(&mut cells[..N]).unwrap()
}

/// The margin holds these cells.
#[inline(always)]
fn span(t: &mut [Number], start: usize, length: usize) -> &mut [Number] {
    {%- if unit.tape.limit < 1000000000 %}
    // The tape's limit keeps an index within 32 bits, and knowing that saves a comparison.
    let start = start as u32 as usize;
    {%- endif %}
    &mut t[start..start + length]
}
{%- endif %}
{%- include "rust/scan.rs" %}
{%- include "rust/sweep.rs" %}
{%- include "rust/ferry.rs" %}
