/// A list of cells that starts as zeros, and grows both ways.
#[derive(Default)]
struct Tape {
    /// Cells 0, 1, 2 and so on, and then cells -1, -2, -3 and so on.
    halves: [Vec<{{ number }}>; 2],
}

impl Tape {
    /// Which half a cell is in, and where in that.
    fn locate(index: isize) -> (usize, usize) {
        match index {
            0.. => (0, index as usize),
            _ => (1, (-index - 1) as usize),
        }
    }
    {%- if uses(TapeHelper::TapeLimit) %}

    /// Stops a loop that goes on and on along the tape.
    fn check_size(&self, at: &str) {
        const LIMIT: u64 = {{ longest_list() }};
        if (self.halves[0].len() + self.halves[1].len()) as u64 > LIMIT {
            fail(
                {{ literal(&tape_fault().message) }},
                {{ literal(&tape_fault().hint) }},
                at,
            );
        }
    }
    {%- endif %}
}

impl Index<isize> for Tape {
    type Output = {{ number }};

    fn index(&self, index: isize) -> &{{ number }} {
        let (half, offset) = Self::locate(index);
        self.halves[half].get(offset).unwrap_or(&0)
    }
}

impl IndexMut<isize> for Tape {
    fn index_mut(&mut self, index: isize) -> &mut {{ number }} {
        let (half, offset) = Self::locate(index);
        let cells = &mut self.halves[half];
        cells.resize(cells.len().max(offset + 1), 0);
        &mut cells[offset]
    }
}
