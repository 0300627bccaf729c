//! The languages, one command at a time. These share no code with the product.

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

/// Steps until there is an ending. A state that comes back, by Brent's method, shows that there is none.
fn drive<State: Clone + PartialEq>(
    mut state: State,
    steps: u64,
    mut step: impl FnMut(&mut State, &mut Vec<u8>) -> Option<Ending>,
) -> Outcome {
    let (mut output, mut earlier) = (Vec::new(), state.clone());
    for count in 1..steps {
        let ending =
            step(&mut state, &mut output).or((state == earlier).then_some(Ending::Endless));
        if let Some(ending) = ending.or((output.len() >= MOST_OUTPUT).then_some(Ending::Unknown)) {
            return Outcome { output, ending };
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
    let (most, input) = (u64::MAX >> (64 - options.cell_bits as u32), values(input, options.io));
    let ring =
        if let TapeShape::Circular(size) = options.tape { Some(size as usize) } else { None };
    let start = (0, 0, 0, std::collections::VecDeque::from(vec![0; ring.unwrap_or(1)]));
    drive(start, steps, |(at, pointer, read, tape), output| {
        let Some(command) = code.get(*at) else { return Some(Ending::Finished) };
        let (cell, is_strict): (u64, _) = (tape[*pointer], options.overflow == Overflow::Error);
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
            _ if (*command == b'[') == (cell == 0) => *at = partner[*at],
            _ => {}
        }
        *at += 1;
        (ring.is_none() && tape.len() as u64 > options.tape_limit).then_some(Ending::Failed)
    })
}

fn grid(text: &str, steps: u64) -> Outcome {
    let rows: Vec<Vec<char>> =
        text.trim_end().split('\n').map(|row| row.trim_end().chars().collect()).collect();
    let width = rows.iter().map(Vec::len).min().unwrap();
    let column_height =
        |x: usize| rows.iter().rposition(|row| !row[x].is_whitespace()).map_or(0, |last| last + 1);
    let height = (0..width).map(column_height).min().unwrap_or(0);
    drive(((0usize, 0usize), (1, 0), 0u8), steps, |((x, y), heading, value), output| {
        if *x >= width || *y >= height {
            return Some(Ending::Finished);
        }
        match rows[*y][*x] {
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
        (*x, *y) = (x.wrapping_add_signed(heading.0), y.wrapping_add_signed(heading.1));
        None
    })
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
    drive((0, 0, registers), steps, |(at, current, registers), output| {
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
