{%- if unit.needs(Helper::Walk) %}

    /// Does `work` and takes a stride, until the cell is zero. One bounds check serves four rounds.
    #[inline({% if unit.is_large %}never{% else %}always{% endif %})]
    fn walk<const STRIDE: isize>(&mut self, mut p: usize, work: impl Fn(&mut Window)) -> usize {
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
{%- for scan in scans %}
{%- let name = self::scan_name(scan.stride) %}
{%- let sign = scan.sign() %}
{%- let step = scan.stride.abs() %}

    /// Most scans are short, and are over before whole words would pay.
    #[inline({% if unit.is_large %}never{% else %}always{% endif %})]
    fn {{ name }}(&mut self, p: usize, io: &mut Io, line: u32, column: u32) -> usize {
        let near = self.span(p{% if scan.before > 0 %} - {{ 5 * step }}{% endif %}, {{ 5 * step + 1 }});
        let p = match (0..6).find(|round| near[{% if scan.before > 0 %}(5 - round){% else %}round{% endif %} * {{ step }}].0 == 0) {
            Some(round) => p {{ sign }} round * {{ step }},
            None => self.{{ name }}_far(p {{ sign }} {{ 6 * step }}),
        };
        if p {% if scan.before > 0 %}< self.leftmost{% else %}> self.rightmost{% endif %} { self.reach(p, 0, io, line, column) } else { p }
    }

    #[inline(never)]
    fn {{ name }}_far(&self, mut p: usize) -> usize {
        loop {
            let found = self.zero_cells(p{% if scan.before > 0 %} - {{ scan.before }}{% endif %}) & {{ scan.mask }};
            if found != 0 {
                return p {{ sign }} found.{% if scan.before > 0 %}leading{% else %}trailing{% endif %}_zeros() as usize / {{ unit.bits }};
            }
            p {{ sign }}= {{ scan.advance }};
        }
    }
{%- endfor %}
{%- if !scans.is_empty() %}

    /// The cells from `start` on as one word, in which only a zero cell has its top bit set.
    #[inline(always)]
    fn zero_cells(&self, start: usize) -> u128 {
        const LOW_BITS: u128 = u128::MAX / u{{ unit.bits }}::MAX as u128 * i{{ unit.bits }}::MAX as u128;
        let cells: [Number; {{ 128 / unit.bits }}] = *self.cells[start..].first_chunk().unwrap();
        {%- if unit.bits == 8 %}
        let word = u128::from_le_bytes(cells.map(|cell| cell.0));
        {%- else %}
        let word = cells.iter().rev().fold(0, |word, cell| word << {{ unit.bits }} | u128::from(cell.0));
        {%- endif %}
        !(((word & LOW_BITS) + LOW_BITS) | word)
    }
{%- endif %}
