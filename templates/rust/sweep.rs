{%- if !unit.sweeps().is_empty() %}
{%- let length = 128 / unit.bits %}

    /// Does `work` and takes a stride, until the cell is zero. If that takes long, `blocks` does as
    /// many whole blocks of rounds as there are.
    #[inline(always)]
    fn sweep<const STRIDE: isize>(&mut self, mut p: usize, blocks: fn(&mut Self, usize) -> usize, work: impl Fn(&mut Window)) -> usize {
        let mut round = 0;
        loop {
            let c = self.window(p);
            if c[P].0 == 0 {
                return p;
            }
            work(c);
            p = p.wrapping_add_signed(STRIDE);
            round += 1;
            if round == 8 {
                rarely();
                p = blocks(self, p);
            }
        }
    }

    #[inline(always)]
    fn block(&mut self, start: usize) -> &mut [Number; {{ length }}] {
        self.span(start, {{ length }}).first_chunk_mut().unwrap()
    }
{%- for sweep in unit.sweeps() %}

    /// Works out each block before it stores the one before: a load that overlaps a recent store waits.
    #[inline(never)]
    fn sweep_{{ loop.index0 }}(&mut self, mut p: usize) -> usize {
        // Masks that the compiler could see through would be taken apart cell by cell.
        let [tested, constants, masks @ ..] = std::hint::black_box([
            [{{ sweep.tested|join(", ") }}].map(W),
            [{{ sweep.constants|join(", ") }}].map(W),
            {%- for term in sweep.terms %}
            [{{ term.mask|join(", ") }}].map(W),
            {%- endfor %}
        ]);
        let swept = |tape: &mut Self, p: usize| {
            let mut sums: [Number; {{ length }}] = constants;
            {%- for term in sweep.terms %}
            let cells = *tape.block({{ self::displaced("p", term.start) }});
            (0..{{ length }}).for_each(|i| sums[i] += {% if term.factor != 1 %}W({{ term.factor }}) * ({% endif %}cells[i] & masks[{{ loop.index0 }}][i]{% if term.factor != 1 %}){% endif %});
            {%- endfor %}
            let cells = *tape.block({{ self::displaced("p", sweep.tested_start) }});
            let has_zero = (0..{{ length }}).fold(false, |found, i| found | ((cells[i] | !tested[i]).0 == 0));
            (sums, has_zero)
        };
        let mut next = swept(self, p);
        while let (sums, false) = next {
            next = swept(self, {{ self::displaced("p", sweep.advance) }});
            *self.block({{ self::displaced("p", sweep.start) }}) = sums;
            p = {{ self::displaced("p", sweep.advance) }};
        }
        p
    }
{%- endfor %}
{%- endif %}
