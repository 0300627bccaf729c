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

/// Where brainfuck's tape ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TapeShape {
    /// It grows both ways.
    #[default]
    Both,
    /// It grows to the right, and a `<` on the first cell is a run-time error.
    Right,
    /// It is a ring of this many cells, from 1 to 2^27. [`Options::tape_limit`] is not used.
    Circular(u64),
}

/// What a `+` on a cell's greatest value does, and a `-` on 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overflow {
    /// The cell wraps around.
    #[default]
    Wrap,
    /// It is a run-time error.
    Error,
}

/// What brainfuck's `.` prints and its `,` reads. What is read wraps to fit the cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Io {
    /// One byte.
    #[default]
    Bytes,
    /// One character, in UTF-8.
    Unicode,
    /// A decimal number: `.` adds a line end, and `,` takes the next word.
    Numbers,
}

/// The size of a ring when the user names none: that of the first brainfuck interpreter.
pub const USUAL_RING: u64 = 30_000;
/// A ring takes its memory at once, so its size is bounded.
const LARGEST_RING: u64 = 1 << 27;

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
    /// Where brainfuck's tape ends.
    pub tape: TapeShape,
    /// Whether a brainfuck cell wraps around.
    pub overflow: Overflow,
    /// What brainfuck prints and reads.
    pub io: Io,
    /// The first `!` outside every loop ends a brainfuck program, and the rest is its fixed input.
    pub bang: bool,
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
            tape: TapeShape::default(),
            overflow: Overflow::default(),
            io: Io::default(),
            bang: false,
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
    /// Says what is wrong with the tape that is asked for.
    pub(crate) fn check_tape(&self) -> Result<(), String> {
        match self.tape {
            TapeShape::Circular(cells) if !(1..=LARGEST_RING).contains(&cells) => {
                Err(format!("a circular tape has from 1 to {LARGEST_RING} cells, not {cells}"))
            }
            _ => Ok(()),
        }
    }

    /// The options that set the tape, the overflow and the I/O apart from the usual, as they are typed.
    pub(crate) fn unusual_rules(&self) -> Vec<String> {
        let tape = match self.tape {
            TapeShape::Both => None,
            TapeShape::Right => Some("--tape right".into()),
            TapeShape::Circular(cells) => Some(format!("--tape circular --tape-limit {cells}")),
        };
        let overflow = (self.overflow == Overflow::Error).then(|| "--overflow error".into());
        let io = (self.io != Io::Bytes).then(|| format!("--io {:?}", self.io).to_lowercase());
        [tape, overflow, io].into_iter().flatten().collect()
    }

    /// Leaves later stages one case: `variables` is a kind of `readable`, and only for a tape.
    pub(crate) fn with_style_for(mut self, has_tape: bool) -> Self {
        self.readable |= self.variables;
        if !has_tape {
            (self.variables, self.names) = (false, Vec::new());
        }
        self
    }
}
