{%- for stride in unit.strides if !Lanes::suit(stride, unit) %}

    #[inline(always)]
    fn {{ self::scan_name(stride) }}(&self, mut p: usize) -> usize {
        while self.cells[p].0 != 0 {
            p {% if stride.is_negative() %}-{% else %}+{% endif %}= {{ stride.abs() }};
        }
        p
    }
{%- endfor %}
{%- for scan in scans %}
{%- let name = self::scan_name(scan.stride) %}
{%- let sign = scan.sign() %}

    /// Most scans are short, and are over before whole words would pay.
    #[inline(always)]
    fn {{ name }}(&self, mut p: usize) -> usize {
        for _ in 0..4 {
            if self.cells[p].0 == 0 {
                return p;
            }
            p {{ sign }}= {{ scan.stride.abs() }};
        }
        self.{{ name }}_far(p)
    }

    #[inline(never)]
    fn {{ name }}_far(&self, mut p: usize) -> usize {
        loop {
            let found = self.zero_cells(p{% if scan.before > 0 %} - {{ scan.before }}{% endif %}) & {{ scan.mask }};
            if found != 0 {
                return p {{ sign }} found.{% if scan.before > 0 %}leading{% else %}trailing{% endif %}_zeros() as usize / size_of::<Number>();
            }
            p {{ sign }}= {{ scan.advance }};
        }
    }
{%- endfor %}
{%- if !scans.is_empty() %}

    /// For the 32 bytes from the cell at `start`, the bit of each cell's first byte is set if the cell is zero.
    #[inline(always)]
    fn zero_cells(&self, start: usize) -> u32 {
        let block = self.cells[start..start + 32 / size_of::<Number>()].iter().enumerate();
        block.fold(0, |found, (index, cell)| found | u32::from(cell.0 == 0) << (index * size_of::<Number>()))
    }
{%- endif %}
