//! Random brainfuck as a student or a compiler writes it: variables, spare cells, ifs and loops.

use fastrand::Rng;

use super::Case;
use super::programs::{BRAINFUCK_EDITS, DIVISIONS, mutated};
use crate::front::Language;
use crate::options::{CellBits, EndOfInput};

/// `a`, `b` and `c` go to variables, `s`, `t` and `u` to spare cells, which start and end as zero.
/// `{` stands for a block of more statements, and `#` for a few `+` or `-`.
const STATEMENTS: &[&str] = &[
    "a#",
    "a.",
    "a,",
    "a,#",
    "a[-]#",
    "a+++++.-----",
    "s#[a#s-]",
    "s-[a#s-----]",
    "a[b+a-]",
    "a[-b#c#a]",
    "a[-b+s+a]s[-a+s]",
    "b[-]a[-s+a]s[-a+b+s]",
    "a[-s+a]b[-a+b]s[-b+s]",
    "a[{a[-]]",
    "a[-s+t+a]s[-a+s]t#[{t[-]]",
    "a[{a[-s+a]]s[-a+s]",
    "s+a[{s-a[-t+a]]t[-a+t]s[{s-]",
    "a[-s+t+a]s[-a+s]+t[{s-t[-]]s[-{s]",
    "a[-s+t+a]s[-a+s]b[-s+t-b]s[-b+s]+t[[-]s-t]s[-u+s]u[{u-]",
    "a[-s+t+a]s[-a+s]t#[[-]u+t]b[-s+t+b]s[-b+s]t[[-]u+t]u#[[-]{u]",
    "a[-s+t+a]s[-a+s]t[[-]u[-]+t]b[[-]u[-]+b]u[-{u]",
    "s+a-[-[-[[-]s-{a]s[-{s]a]s[-{s]a]s[-{s]",
    "a[{a-]",
    "a[-s+a]s[-a+{s]",
    "a,-[+{a,-]",
    "a[-s+t+a]s[-a+s]t-[[-]{a-[-s+t+a]s[-a+s]t-]",
    "a[---b+a]",
    "a#[#b+a.[-]]",
];

/// These need their neighbours, so they work on a copy, right of all other cells.
const BESIDE_A_COPY: &[&str] =
    &[">+<[.>-]>[<+>->]<<", ">+<-[>-]>[->>+<]<<", ">+++++<[->+>-[>+>>]>[+[-<+>]>+>>]<<<<<<]"];

const VARIABLES: usize = 4;
/// A statement keeps `s`, `t` and `u` for itself, so a block inside it uses the cells after those.
const SPARE_CELLS: usize = 3;

/// Writes the program, and keeps track of the cell that its pointer is on.
struct Author<'a> {
    rng: &'a mut Rng,
    text: String,
    position: usize,
}

impl Author<'_> {
    fn go_to(&mut self, cell: usize) {
        let step = if cell > self.position { ">" } else { "<" };
        self.text += &step.repeat(cell.abs_diff(self.position));
        self.position = cell;
    }

    /// Cells from `spare` on are free.
    fn block(&mut self, depth: usize, spare: usize) {
        for _ in 0..self.rng.usize(1..3 + depth) {
            let mut cells: [usize; VARIABLES] = std::array::from_fn(|cell| cell);
            self.rng.shuffle(&mut cells);
            if self.rng.u8(..8) == 0 {
                self.beside_copies(cells, spare);
                continue;
            }
            let choices = STATEMENTS.iter().filter(|choice| depth > 0 || !choice.contains('{'));
            let statement = self.rng.choice(Vec::from_iter(choices)).unwrap();
            self.write(statement, cells, depth, spare);
            if self.rng.u8(..4) == 0 {
                self.text += " words\n";
            }
        }
    }

    /// Writes one of [`STATEMENTS`], with `cells` for its variables and its spare cells from
    /// `spare` on.
    fn write(&mut self, statement: &str, cells: [usize; VARIABLES], depth: usize, spare: usize) {
        for command in statement.chars() {
            match command {
                'a'..='c' => self.go_to(cells[command as usize - 'a' as usize]),
                's'..='z' => self.go_to(spare + command as usize - 's' as usize),
                '{' => self.block(depth - 1, spare + SPARE_CELLS),
                '#' => {
                    let step = if self.rng.u8(..3) == 0 { "-" } else { "+" };
                    self.text += &step.repeat(*self.rng.choice(&[1, 1, 2, 2, 3, 8, 48]).unwrap());
                }
                _ => self.text.push(command),
            }
        }
    }

    fn beside_copies(&mut self, cells: [usize; VARIABLES], spare: usize) {
        self.write("a[-s+t+a]t[-a+t]", cells, 0, spare);
        let idiom = if self.rng.bool() {
            let divisor = if self.rng.bool() { "t#" } else { "b[-t+u+b]u[-b+u]" };
            self.write(divisor, cells, 0, spare);
            self.rng.choice(DIVISIONS).unwrap()
        } else {
            self.rng.choice(BESIDE_A_COPY).unwrap()
        };
        self.go_to(spare);
        self.text += idiom;
        self.write("s[-]t[-]u[-b+u]v[-c+v]w[-]x[-]", cells, 0, spare);
    }
}

pub fn structured_case(rng: &mut Rng) -> Case {
    let start = (0..VARIABLES).map(|_| *rng.choice(&[",>", ",>", ",>", "+++>", ">"]).unwrap());
    let mut author = Author { text: start.collect(), rng, position: VARIABLES };
    let depth = author.rng.usize(..3);
    author.block(depth, VARIABLES);
    author.go_to(0);
    let Author { mut text, .. } = author;
    if rng.u8(..5) == 0 {
        text = mutated(rng, &text, BRAINFUCK_EDITS);
    }
    text += &".>".repeat(*rng.choice(&[1, VARIABLES, VARIABLES, 2 * VARIABLES]).unwrap());
    let byte = |_| if rng.u8(..6) == 0 { rng.u8(..) } else { rng.u8(..5) };
    let input: Vec<u8> = (0..10).map(byte).collect();
    let mut case = Case::new(Language::Brainfuck, &text, &input[..rng.usize(3..10)]);
    if rng.u8(..4) == 0 {
        let widths = [CellBits::Sixteen, CellBits::ThirtyTwo, CellBits::SixtyFour];
        case.options.cell_bits = rng.choice(widths).unwrap();
    }
    if rng.u8(..3) == 0 {
        case.options.end_of_input = rng.choice([EndOfInput::Unchanged, EndOfInput::Max]).unwrap();
    }
    case
}
