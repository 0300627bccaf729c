{#- The two tests that guard a ferry, which src/back/walks/ferry.rs explains. -#}
{%- if unit.needs(Helper::Ferry) %}

/// Where so many strides end, if they are worth taking at once and that is a cell that has been reached.
#[inline(always)]
fn ferry_end<const STRIDE: isize>(p: usize, rounds: Number, leftmost: usize, rightmost: usize) -> Option<usize> {
    let room = if STRIDE > 0 { rightmost.saturating_sub(p) } else { p.saturating_sub(leftmost) };
    let fits = ({{ FEWEST_FERRY_ROUNDS }}..=(room / STRIDE.unsigned_abs()) as u64).contains(&u64::from(rounds.0));
    fits.then(|| p.wrapping_add_signed(rounds.0 as isize * STRIDE))
}

/// The stretch of cells from the first to the last that a walk from `p` to `end` starts a round on.
#[inline(always)]
fn way<const STRIDE: isize>(t: &mut [Number], p: usize, end: usize) -> &mut [Number] {
    let last = end.wrapping_add_signed(-STRIDE);
    &mut t[p.min(last)..p.max(last) + 1]
}
{%- endif %}
{%- if unit.needs(Helper::Blank) %}

#[inline(always)]
fn is_blank<const STRIDE: isize>(t: &mut [Number], p: usize, end: usize) -> bool {
    let cells = way::<STRIDE>(t, p, end).iter();
    match STRIDE.unsigned_abs() {
        1 => cells.fold(0, |any, cell| any | cell.0) == 0,
        step => cells.step_by(step).fold(0, |any, cell| any | cell.0) == 0,
    }
}
{%- endif %}
