{%- if unit.needs(Helper::Walk) %}

    /// Does `work` and takes a stride, until the cell is zero. One bounds check serves four rounds.
    #[inline({% if unit.is_large %}never{% else %}always{% endif %})]
    fn walk<const STRIDE: isize>(&mut self, mut p: usize, mut work: impl FnMut(&mut Window)) -> usize {
        let ahead = 3 * STRIDE.unsigned_abs();
        let behind = if STRIDE < 0 { ahead } else { 0 };
        loop {
            let cells = self.span(p - P - behind, 2 * P + 1 + ahead);
            for round in 0..4 {
                let c: &mut Window = cells[behind.wrapping_add_signed(round * STRIDE)..].first_chunk_mut().unwrap();
                if c[P].0 == 0 {
                    return p.wrapping_add_signed(round * STRIDE);
                }
                work(c);
            }
            p = p.wrapping_add_signed(4 * STRIDE);
        }
    }
{%- endif %}
{%- for search in unit.searches %}
{%- let sign = search.sign() %}
{%- let step = search.stride.abs() %}
{%- let is_left = search.is_leftward() %}
{%- let fails = search.wanted != 0 %}
{%- let each_round %}
    {%- if fails %}while p {% if is_left %}> {{ BLANK_END }}{% else %}< self.cells.len() - {{ BLANK_END }}{% endif %}{% else %}loop{% endif %}
{%- endlet %}

    /// Most scans are short, and are over before a call would pay.
    #[inline({% if unit.is_large %}never{% else %}always{% endif %})]
    fn {{ search.name }}(&mut self, p: usize, io: &mut Io, line: u32, column: u32) -> usize {
        let near = self.span(p{% if is_left %} - {{ 4 * step }}{% endif %}, {{ 4 * step + 1 }});
        let p = match (0..5).find(|round| near[{% if is_left %}(4 - round){% else %}round{% endif %} * {{ step }}].0 == {{ search.wanted }}) {
            Some(round) => p {{ sign }} round * {{ step }},
            None => self.{{ search.name }}_far(p {{ sign }} {{ 5 * step }}{% if fails %}, io, line, column{% endif %}),
        };
        if p {% if is_left %}< self.leftmost{% else %}> self.rightmost{% endif %} { self.reach(p, 0, io, line, column) } else { p }
    }

    #[inline(never)]
    fn {{ search.name }}_far(&self, mut p: usize{% if fails %}, io: &mut Io, line: u32, column: u32{% endif %}) -> usize {
        {{ each_round }} {
            {%- if let Some(lanes) = search.lanes %}
            let found = self.marks(p{% if is_left %} - {{ lanes.before }}{% endif %}, {{ search.wanted }}) & {{ lanes.top_bit_mask }};
            if found != 0 {
                return p {{ sign }} found.{% if is_left %}leading{% else %}trailing{% endif %}_zeros() as usize / {{ unit.bits }};
            }
            p {{ sign }}= {{ lanes.advance }};
            {%- else %}
            if self.cells[p].0 == {{ search.wanted }} {
                return p;
            }
            p {{ sign }}= {{ step }};
            {%- endif %}
        }
        {%- if fails %}
        io.fail(line, column, {{ unit.faults.tape_limit|join(",\n            ") }})
        {%- endif %}
    }
{%- endfor %}
{%- if unit.searches_by_blocks() %}

    /// The cells from `start` on as one word, in which only those that are `wanted` have their top bit set.
    #[inline(always)]
    fn marks(&self, start: usize, wanted: u{{ unit.bits }}) -> u128 {
        const ONES: u128 = u128::MAX / u{{ unit.bits }}::MAX as u128;
        const LOW_BITS: u128 = ONES * i{{ unit.bits }}::MAX as u128;
        let cells: [Number; {{ 128 / unit.bits }}] = *self.cells[start..].first_chunk().unwrap();
        {%- if unit.bits == 8 %}
        let word = u128::from_le_bytes(cells.map(|cell| cell.0));
        {%- else %}
        let word = cells.iter().rev().fold(0, |word, cell| word << {{ unit.bits }} | u128::from(cell.0));
        {%- endif %}
        let word = word ^ (ONES * u128::from(wanted));
        !(((word & LOW_BITS) + LOW_BITS) | word)
    }
{%- endif %}
