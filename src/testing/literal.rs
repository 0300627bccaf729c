//! The five languages, one command at a time. These share no code with the product.

use super::{Case, Ending, MOST_OUTPUT, Outcome};
use crate::front::Language;
use crate::options::EndOfInput;

/// What `case` does within `steps` commands.
pub fn interpret(case: &Case, steps: u64) -> Outcome {
    let input = case.options.input.as_ref().unwrap_or(&case.input);
    match case.language {
        Language::Brainfuck => brainfuck(case, input, steps),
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

fn brainfuck(case: &Case, input: &[u8], steps: u64) -> Outcome {
    let code: Vec<u8> = case.text.bytes().filter(|byte| b"+-<>[].,".contains(byte)).collect();
    let (mut partner, mut open) = (vec![0; code.len()], Vec::new());
    for (at, command) in code.iter().enumerate() {
        if *command == b'[' {
            open.push(at);
        } else if *command == b']' {
            let start = open.pop().unwrap();
            (partner[at], partner[start]) = (start, at);
        }
    }
    let most = u64::MAX >> (64 - case.options.cell_bits as u32);
    let start = (0, 0, 0, std::collections::VecDeque::from([0]));
    drive(start, steps, |(at, pointer, read, tape), output| {
        let Some(command) = code.get(*at) else { return Some(Ending::Finished) };
        let cell: u64 = tape[*pointer];
        match command {
            b'+' => tape[*pointer] = cell.wrapping_add(1) & most,
            b'-' => tape[*pointer] = cell.wrapping_sub(1) & most,
            b'<' if *pointer == 0 => tape.push_front(0),
            b'<' => *pointer -= 1,
            b'>' => {
                *pointer += 1;
                tape.resize(tape.len().max(*pointer + 1), 0);
            }
            b'.' => output.push(cell as u8),
            b',' => {
                tape[*pointer] = match (input.get(*read), case.options.end_of_input) {
                    (Some(byte), _) => (*byte).into(),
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
        (tape.len() as u64 > case.options.tape_limit).then_some(Ending::Failed)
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
