//! The choices that a translation depends on.

/// What brainfuck's `,` stores at the end of input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EndOfInput {
    /// Zero, so that `,[.,]` ends.
    #[default]
    Zero,
    /// Nothing: the cell keeps its value.
    Unchanged,
    /// The greatest value of a cell, which is also -1.
    Max,
}

/// The width of a brainfuck cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CellBits {
    /// 8 bits.
    #[default]
    Eight = 8,
    /// 16 bits.
    Sixteen = 16,
    /// 32 bits.
    ThirtyTwo = 32,
    /// 64 bits.
    SixtyFour = 64,
}

/// How to read and translate a program. Start from [`Options::default`] and set what differs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The width of a brainfuck cell.
    pub cell_bits: CellBits,
    /// What brainfuck's `,` stores at the end of input.
    pub end_of_input: EndOfInput,
    /// The most cells that a brainfuck tape may span.
    pub tape_limit: u64,
    /// Fixes the program's input, so that it reads none.
    pub input: Option<Vec<u8>>,
    /// Keeps the program's own steps, in place of optimising them.
    pub readable: bool,
    /// Shows what a brainfuck program computes, with variables in place of its tape. For the other
    /// languages it is the same as `readable`, which it overrides.
    pub variables: bool,
    /// With `variables`, what cells 0, 1, 2 and so on are called. Each name must be an identifier
    /// that no target has a use for.
    pub names: Vec<String>,
    /// How many steps to run ahead of time. `None` is a default that suits the target.
    pub precompute: Option<u64>,
    /// Allows `$+-?` output to use more than 26 labels, by stacking accents on them.
    pub stacked_labels: bool,
    /// Narrows a conversion between esolangs to the lines of input that this regular expression
    /// matches as a whole, which can make the result much smaller.
    pub for_inputs: Option<String>,
    /// From brainfuck to brainfuck: does not minify, but writes a program for 8-bit cells that never
    /// goes left of its start, and works whether the end of input stores 0 or changes nothing.
    pub portable: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            cell_bits: CellBits::default(),
            end_of_input: EndOfInput::default(),
            tape_limit: 1 << 27,
            input: None,
            readable: false,
            variables: false,
            names: Vec::new(),
            precompute: None,
            stacked_labels: false,
            for_inputs: None,
            portable: false,
        }
    }
}

impl Options {
    /// Leaves later stages one case: `variables` is a kind of `readable`, and only for a tape.
    pub(crate) fn with_style_for(mut self, has_tape: bool) -> Self {
        self.readable |= self.variables;
        if !has_tape {
            (self.variables, self.names) = (false, Vec::new());
        }
        self
    }
}
