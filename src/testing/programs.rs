//! Random programs, leaning toward nested loops and real idioms.
//!
//! A choice that is listed twice is twice as likely. The order in which numbers are drawn is a part
//! of what a seed means, so to change it changes the programs that every test tries.

use fastrand::Rng;

use super::Case;
pub use super::idioms::*;
use crate::front::{Language, describe};
use crate::options::{CellBits, EndOfInput, Io, Overflow, TapeShape};

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// The same program with a command or two changed, so that it just misses its idiom.
pub fn mutated(rng: &mut Rng, text: &str, commands: &[&str]) -> String {
    let mut text = text.to_owned();
    for _ in 0..rng.usize(1..3) {
        let at = rng.usize(..=text.len());
        let replaced = usize::from(rng.bool() && text[at..].starts_with(['+', '-', '<', '>', '$']));
        text.replace_range(at..at + replaced, pick(rng, commands));
    }
    text
}

/// What [`mutated`] may put into a program.
pub const BRAINFUCK_EDITS: &[&str] =
    &["", "+", "-", "+", "-", "<", ">", ">+<", "<->", ">>-<<", "[-]", "."];
pub const DOLLAR_EDITS: &[&str] = &["", "+", "-", "$", "$+$", "$-$", "?b", "?+", "?a"];

/// `body` between code that fills cells from the input and code that prints them.
pub fn brainfuck_around(rng: &mut Rng, body: &str) -> Case {
    let fill_cell = |index| {
        let must_read = index < 2 || rng.u8(..4) == 0;
        if must_read { ",>" } else { pick(rng, &[">", ">", ",>", "+>"]) }
    };
    let fill: String = (0..9).map(fill_cell).collect();
    let text = format!("{fill}{}{body}<<<<{}", "<".repeat(rng.usize(7..10)), ".>".repeat(12));
    let mut case = Case::new(Language::Brainfuck, &text, &[]);
    // Most idioms need blank cells beside them, and small values let their loops end soon.
    let zeros_from = rng.usize(..12);
    let byte = |index| match rng.u8(..8) {
        _ if index >= zeros_from.max(2) => 0,
        0 => rng.u8(..),
        1 => rng.u8(..40),
        _ => rng.u8(..6),
    };
    case.input = (0..9).map(byte).collect();
    case.input.truncate(rng.usize(2..30));
    let widths = [
        CellBits::Eight,
        CellBits::Eight,
        CellBits::Eight,
        CellBits::Sixteen,
        CellBits::ThirtyTwo,
        CellBits::SixtyFour,
    ];
    case.options.cell_bits = *rng.choice(&widths).unwrap();
    let endings = [EndOfInput::Zero, EndOfInput::Zero, EndOfInput::Unchanged, EndOfInput::Max];
    case.options.end_of_input = *rng.choice(&endings).unwrap();
    case
}

/// Brainfuck, always under some unusual rule. Half of the programs are a single idiom, which gets
/// further before it breaks one.
pub fn dialect_case(rng: &mut Rng) -> Case {
    let family = IDIOMS[rng.usize(..IDIOMS.len())];
    let body = if rng.bool() { pick(rng, family).into() } else { brainfuck_block(rng, 2) };
    let mut case = brainfuck_around(rng, &body);
    while case.options.unusual_rules().is_empty() {
        case = in_random_dialect(case, rng);
    }
    case.options.input = (rng.u8(..4) == 0).then(|| case.input.clone());
    case.options.precompute = Some(rng.u64(..2) * rng.u64(..300));
    case
}

/// The same program under other rules for its tape, its overflow or its I/O, with input to suit.
pub fn in_random_dialect(mut case: Case, rng: &mut Rng) -> Case {
    match rng.u8(..5) {
        0 | 1 => {
            // With some room on the left, it does not always fail at once.
            case.options.tape = TapeShape::Right;
            case.text.insert_str(0, &">".repeat(rng.usize(..8)));
        }
        2 => case.options.tape = TapeShape::Circular(rng.u64(1..12)),
        3 => case.options.tape = TapeShape::Circular(rng.u64(12..60)),
        _ => {}
    }
    if rng.u8(..3) == 0 {
        case.options.overflow = Overflow::Error;
    }
    case.options.io = rng.choice([Io::Bytes, Io::Bytes, Io::Unicode, Io::Numbers]).unwrap();
    let odd_characters: [&[u8]; 6] =
        [b"\xc3\xa9", b"\xe2\x82", b"\xf0\x9f\x98\x80", b"\xed\xa0\x80", b"\xff", b"\xe2\x82\xac"];
    let odd_words = ["-1 ", "-0\t", "300\r\n", "99999999999999999999999\x0b", "007", "- ", "1x "];
    let respell = |byte: &u8| match (case.options.io, rng.u8(..10)) {
        (Io::Unicode, 0..3) => rng.choice(odd_characters).unwrap().to_vec(),
        (Io::Numbers, 0) => pick(rng, &odd_words).into(),
        (Io::Numbers, _) => format!("{byte} ").into(),
        _ => vec![*byte],
    };
    case.input = case.input.iter().flat_map(respell).collect();
    case
}

/// A few idioms and single commands, within loops that nest up to `depth` deep.
fn brainfuck_block(rng: &mut Rng, depth: usize) -> String {
    let piece = |rng: &mut Rng| {
        let distance = rng.usize(1..4);
        let (out, back) = if rng.bool() {
            (">".repeat(distance), "<".repeat(distance))
        } else {
            ("<".repeat(distance), ">".repeat(distance))
        };
        let family = IDIOMS[rng.usize(..IDIOMS.len())];
        let idiom = pick(rng, family);
        match rng.u8(..12) {
            0..3 if depth > 0 => format!("[-{out}{}{back}]", brainfuck_block(rng, depth - 1)),
            3 if depth > 0 => format!(
                "[{}{}]",
                brainfuck_block(rng, depth - 1),
                pick(rng, &["", "-", "[-]", ">", "<<"])
            ),
            4 | 5 => format!("{out}{idiom}{back}"),
            6 => mutated(rng, idiom, BRAINFUCK_EDITS),
            7 => idiom.into(),
            _ => format!(
                "{out}{}{}",
                pick(rng, &["+", "++", "+++++", "-", ".", ",", "[-]"]),
                if rng.u8(..6) == 0 { "" } else { &back }
            ),
        }
    };
    (0..rng.usize(1..5)).map(|_| piece(rng)).collect()
}

/// A brainfuck program with several copies of a loop that moves the pointer, and of one around it.
pub fn repetitive_case(rng: &mut Rng) -> Case {
    let inner = format!("[-{}>+<{}]", brainfuck_block(rng, 1), pick(rng, &[">", "<", ">>>"]));
    let outer = format!("[-{inner}{}{inner}>]", brainfuck_block(rng, 0));
    let copies = [&outer, &inner, &outer].map(|copy| brainfuck_block(rng, 0) + copy);
    let mut case = brainfuck_around(rng, &copies.concat());
    case.options.precompute = Some(rng.u64(..3) * rng.u64(..300));
    case
}

/// `body` between code that may make the registers negative and code that prints them.
pub fn dollar_around(rng: &mut Rng, body: &str) -> Case {
    let text = format!(
        "{}${}{body}{}\n$",
        "-".repeat(rng.usize(..4)),
        "-".repeat(rng.usize(..4)),
        "+".repeat(rng.usize(..40))
    );
    let input: Vec<u8> = (0..rng.usize(..5))
        .map(|_| if rng.u8(..10) == 0 { rng.u8(..) } else { rng.u8(..24) })
        .collect();
    Case::new(Language::Dollar, &text, &input)
}

/// Commands and register loops, with jumps among them to labels that are strewn in at random.
fn dollar_body(rng: &mut Rng) -> String {
    let labels = &"CDEFGHIJ"[..rng.usize(1..=8)];
    let piece = |index: u32, rng: &mut Rng| {
        let jump = labels.as_bytes()[rng.usize(..labels.len())].to_ascii_lowercase() as char;
        match rng.u8(..12) {
            0..3 => format!("{}?{jump}", pick(rng, &["", "-", "-"])),
            3 if rng.bool() => jump.into(),
            4 | 5 => {
                // An accent of its own keeps this loop's labels apart from those of the others.
                let accent = char::from_u32(0x300 + index).unwrap();
                let mut idiom = String::new();
                for character in pick(rng, REGISTER_LOOPS).chars() {
                    idiom.push(character);
                    idiom.extend(character.is_alphabetic().then_some(accent));
                }
                idiom
            }
            _ => pick(rng, &["+", "+", "++++", "-", "$", "$", "\n", "?", "?$", " ", "?z"]).into(),
        }
    };
    let mut pieces: Vec<String> = (0..rng.u32(1..24)).map(|index| piece(index, rng)).collect();
    labels.chars().for_each(|label| pieces.insert(rng.usize(..=pieces.len()), label.into()));
    pieces.concat()
}

fn grid(rng: &mut Rng) -> String {
    let (width, height) = (rng.usize(2..10), rng.usize(1..9));
    let mut cell = |column: usize, row: usize| match rng.u8(..40) {
        0 => pick(rng, &[" ", "v", ""]),
        // Arrows along the edges keep the pointer in for longer.
        1..32 if column == 0 => ">",
        1..32 if column == width - 1 => pick(rng, &["<", "V"]),
        1..24 if row == height - 1 => "^",
        _ => pick(rng, &["+", "+", "-", "-", "|", "|", "V", "^", "<", ">"]),
    };
    (0..height)
        .map(|row| (0..width).map(|column| cell(column, row)).collect::<String>() + "\n")
        .collect()
}

/// A program in `language`, with an input and options for it.
pub fn random_case(language: Language, rng: &mut Rng) -> Case {
    let runs = |rng: &mut Rng, pieces: &[&str]| {
        (0..rng.usize(..12))
            .map(|_| pick(rng, pieces).repeat(1 << rng.usize(..8)))
            .collect::<String>()
    };
    let mut case = match language {
        Language::Brainfuck => {
            let body = brainfuck_block(rng, 3);
            let case = brainfuck_around(rng, &body);
            if rng.u8(..3) == 0 { in_random_dialect(case, rng) } else { case }
        }
        Language::Ook => {
            let mut case = random_case(Language::Brainfuck, rng);
            let spell_as_ook = describe(language).rules.respelling().unwrap().write;
            case.text = spell_as_ook(&case.text.replace(' ', ""));
            return Case { language, ..case };
        }
        Language::Dollar => {
            let body = dollar_body(rng);
            dollar_around(rng, &body)
        }
        Language::PlusOrMinus2 => Case::new(language, &grid(rng), &[]),
        Language::PlusOrMinus => {
            Case::new(language, &runs(rng, &["+", "+++", "-", "+-", " "]), &[])
        }
        Language::Semihash => Case::new(language, &runs(rng, &[";", ";;;", "#", ";#", "\n"]), &[]),
    };
    if rng.u8(..3) == 0 {
        case.options.input = Some(case.input.clone());
    }
    // Small budgets stop precomputation in the middle of loops.
    case.options.precompute =
        Some(if rng.u8(..3) == 0 { 0 } else { 1 << rng.u32(..12) | rng.u64(..64) });
    case
}
