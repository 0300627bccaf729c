//! The languages, one command at a time, just as their descriptions have it.
//!
//! These interpreters are the judges of every other stage. They share no code with the product, so
//! that one mistake cannot be made on both sides of a comparison.

use std::collections::VecDeque;

use super::{Case, Ending, MOST_OUTPUT, Outcome};
use crate::front::Language;
use crate::options::{EndOfInput, Io, Options, Overflow, TapeShape};

/// What `case` does within `steps` commands.
pub fn interpret(case: &Case, steps: u64) -> Outcome {
    let input = case.options.input.as_ref().unwrap_or(&case.input);
    match case.language {
        Language::Brainfuck => brainfuck(&case.text, &case.options, input, steps),
        Language::Ook => brainfuck(&from_ook(&case.text), &case.options, input, steps),
        Language::Dollar => dollar(&case.text, input, steps),
        Language::PlusOrMinus2 => grid(&case.text, steps),
        Language::PlusOrMinus => {
            // Without its comments, this is a grid of one row.
            grid(&case.text.replace(|character| !"+-".contains(character), ""), u64::MAX)
        }
        Language::Semihash => {
            let counts = case.text.split('#').map(|part| (part.matches(';').count() % 127) as u8);
            Outcome {
                output: counts.take(case.text.matches('#').count()).collect(),
                ending: Ending::Finished,
            }
        }
    }
}

/// Calls `step` until it gives an ending, or until `steps` or the room for output are used up.
///
/// A program that comes back to an earlier state never ends. Brent's method finds that with only
/// one saved state: it is saved again after 1, 2, 4, 8, … steps, so sooner or later it lies on the
/// cycle and is kept for a whole turn.
fn drive<Snapshot: Clone + PartialEq>(
    mut state: Snapshot,
    steps: u64,
    mut step: impl FnMut(&mut Snapshot, &mut Vec<u8>) -> Option<Ending>,
) -> Outcome {
    let (mut output, mut earlier) = (Vec::new(), state.clone());
    for count in 1..steps {
        if let Some(ending) = step(&mut state, &mut output) {
            return Outcome { output, ending };
        } else if state == earlier {
            return Outcome { output, ending: Ending::Endless };
        } else if output.len() >= MOST_OUTPUT {
            break;
        }
        if count.is_power_of_two() {
            earlier = state.clone();
        }
    }
    Outcome { output, ending: Ending::Unknown }
}

fn print(code: u32, output: &mut Vec<u8>) {
    output.extend(char::from_u32(code).unwrap_or('\u{fffd}').to_string().bytes());
}

/// Only the long form, with each word apart.
fn from_ook(text: &str) -> String {
    let marks: Vec<&str> =
        text.split_whitespace().filter_map(|word| word.strip_prefix("Ook")).collect();
    let pairs = [".?", "?.", "..", "!!", "!.", ".!", "!?", "?!"];
    let command = |pair: &[&str]| {
        b"><+-.,[]"[pairs.iter().position(|known| *known == pair.concat()).unwrap()] as char
    };
    marks.chunks(2).map(command).collect()
}

/// What each `,` reads. `None` is a word that is not a number.
fn values(input: &[u8], io: Io) -> Vec<Option<u64>> {
    let number = |word: &[u8]| {
        let digits = word.strip_prefix(b"-").unwrap_or(word);
        (!digits.is_empty() && digits.iter().all(u8::is_ascii_digit)).then(|| {
            let value: num_bigint::BigInt = str::from_utf8(word).unwrap().parse().unwrap();
            u64::try_from(value & num_bigint::BigInt::from(u64::MAX)).unwrap()
        })
    };
    match io {
        Io::Bytes => input.iter().map(|byte| Some((*byte).into())).collect(),
        Io::Unicode => {
            String::from_utf8_lossy(input).chars().map(|character| Some(character.into())).collect()
        }
        Io::Numbers => input
            .split(|byte| b" \t\n\r\x0b\x0c".contains(byte))
            .filter(|word| !word.is_empty())
            .map(number)
            .collect(),
    }
}

#[derive(Clone, PartialEq)]
struct BrainfuckRun {
    at: usize,
    pointer: usize,
    /// How many values of the input have been read.
    read: usize,
    tape: VecDeque<u64>,
}

fn brainfuck(text: &str, options: &Options, input: &[u8], steps: u64) -> Outcome {
    let code: Vec<u8> = text.bytes().filter(|byte| b"+-<>[].,".contains(byte)).collect();
    let (mut partner, mut open) = (vec![0; code.len()], Vec::new());
    for (at, command) in code.iter().enumerate() {
        if *command == b'[' {
            open.push(at);
        } else if *command == b']' {
            let start = open.pop().unwrap();
            (partner[at], partner[start]) = (start, at);
        }
    }
    let most = u64::MAX >> (64 - options.cell_bits as u32);
    let input = values(input, options.io);
    let is_strict = options.overflow == Overflow::Error;
    let ring =
        if let TapeShape::Circular(size) = options.tape { Some(size as usize) } else { None };
    let start =
        BrainfuckRun { at: 0, pointer: 0, read: 0, tape: vec![0; ring.unwrap_or(1)].into() };
    drive(start, steps, |BrainfuckRun { at, pointer, read, tape }, output| {
        let Some(command) = code.get(*at) else { return Some(Ending::Finished) };
        let cell = tape[*pointer];
        match command {
            b'+' if is_strict && cell == most => return Some(Ending::Failed),
            b'-' if is_strict && cell == 0 => return Some(Ending::Failed),
            b'+' => tape[*pointer] = cell.wrapping_add(1) & most,
            b'-' => tape[*pointer] = cell.wrapping_sub(1) & most,
            b'<' if ring.is_some() => *pointer = (*pointer + tape.len() - 1) % tape.len(),
            b'>' if ring.is_some() => *pointer = (*pointer + 1) % tape.len(),
            b'<' if *pointer == 0 && options.tape == TapeShape::Right => {
                return Some(Ending::Failed);
            }
            b'<' if *pointer == 0 => tape.push_front(0),
            b'<' => *pointer -= 1,
            b'>' => {
                *pointer += 1;
                tape.resize(tape.len().max(*pointer + 1), 0);
            }
            b'.' => match options.io {
                Io::Bytes => output.push(cell as u8),
                Io::Unicode if cell > 0x10_FFFF => return Some(Ending::Failed),
                Io::Unicode => print(cell as u32, output),
                Io::Numbers => output.extend(format!("{cell}\n").bytes()),
            },
            b',' => {
                tape[*pointer] = match (input.get(*read), options.end_of_input) {
                    (Some(Some(value)), _) => value & most,
                    (Some(None), _) => return Some(Ending::Failed),
                    (None, EndOfInput::Zero) => 0,
                    (None, EndOfInput::Unchanged) => cell,
                    (None, EndOfInput::Max) => most,
                };
                *read = input.len().min(*read + 1);
            }
            b'[' if cell == 0 => *at = partner[*at],
            b']' if cell != 0 => *at = partner[*at],
            _ => {}
        }
        *at += 1;
        (ring.is_none() && tape.len() as u64 > options.tape_limit).then_some(Ending::Failed)
    })
}

#[derive(Clone, PartialEq)]
struct GridRun {
    column: usize,
    row: usize,
    /// How far each step goes to the right, and how far down.
    heading: (isize, isize),
    value: u8,
}

fn grid(text: &str, steps: u64) -> Outcome {
    let rows: Vec<Vec<char>> =
        text.trim_end().split('\n').map(|row| row.trim_end().chars().collect()).collect();
    let width = rows.iter().map(Vec::len).min().unwrap();
    let column_height = |column: usize| {
        rows.iter().rposition(|row| !row[column].is_whitespace()).map_or(0, |last| last + 1)
    };
    let height = (0..width).map(column_height).min().unwrap_or(0);
    let start = GridRun { column: 0, row: 0, heading: (1, 0), value: 0 };
    drive(start, steps, |GridRun { column, row, heading, value }, output| {
        if *column >= width || *row >= height {
            return Some(Ending::Finished);
        }
        match rows[*row][*column] {
            '+' => *value = value.wrapping_add(1),
            '-' => {
                print((*value).into(), output);
                *value = value.wrapping_sub(1);
            }
            '|' if *value != 0 => {}
            '|' | 'V' => *heading = (0, 1),
            '^' => *heading = (0, -1),
            '>' => *heading = (1, 0),
            '<' => *heading = (-1, 0),
            _ => return Some(Ending::Failed),
        }
        // A step off the top or the left wraps to a huge number, which is outside the grid too.
        let (right, down) = *heading;
        *column = column.wrapping_add_signed(right);
        *row = row.wrapping_add_signed(down);
        None
    })
}

#[derive(Clone, PartialEq)]
struct DollarRun {
    at: usize,
    current: usize,
    registers: [i64; 2],
}

fn dollar(text: &str, input: &[u8], steps: u64) -> Outcome {
    let mut code: Vec<String> = Vec::new();
    for character in text.strip_suffix('\n').unwrap_or(text).chars().chain(['\n']) {
        match code.last_mut() {
            Some(last)
                if last.as_bytes()[0].is_ascii_alphabetic()
                    && ('\u{300}'..='\u{36f}').contains(&character) =>
            {
                last.push(character)
            }
            _ => code.push(character.into()),
        }
    }
    let label_for =
        |jump: &String| code.iter().position(|label| *label == jump.to_ascii_uppercase());
    let labels: Vec<_> = code.iter().map(label_for).collect();
    let line: Vec<char> =
        String::from_utf8_lossy(input).lines().next().unwrap_or("").chars().collect();
    let registers = [0, 1].map(|index| line.get(index).map_or(0, |character| *character as i64));
    let start = DollarRun { at: 0, current: 0, registers };
    drive(start, steps, |DollarRun { at, current, registers }, output| {
        let Some(command) = code.get(*at) else { return Some(Ending::Finished) };
        let value = registers[*current];
        match command.as_bytes()[0] {
            b'$' => *current = 1 - *current,
            b'+' => registers[*current] += 1,
            b'-' => registers[*current] -= 1,
            b'?' => *at += usize::from(value != 0),
            b'\n' if !(0..=0x10_FFFF).contains(&value) => return Some(Ending::Failed),
            b'\n' => print(value as u32, output),
            b'a'..=b'z' => match labels[*at] {
                Some(label) => *at = label,
                None => return Some(Ending::Failed),
            },
            _ => {}
        }
        *at += 1;
        None
    })
}
