//! Interpreters for checking a conversion on every input. They use nothing else of esox, and the one
//! for `$+-?` is quick enough for thousands of runs of a large program.

/// Output past this many characters is not looked at.
pub const WATCHED: usize = 1000;
/// No result may take longer than this to end, or to print what is watched.
pub const MOST_STEPS: u64 = 50_000_000;

#[derive(Debug, PartialEq, Eq)]
pub enum RunEnd {
    Finished,
    Failed,
    /// It has printed all that is watched, or is out of steps.
    StillRunning,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Behaviour {
    /// The numbers of the characters printed.
    pub output: Vec<u32>,
    pub end: RunEnd,
}

/// Runs on 8-bit cells, with 0 at the end of input. The tape is short, and a run that comes to
/// either end of it counts as still running.
pub fn brainfuck(code: &[u8], input: &[u8], steps: u64) -> Behaviour {
    let (mut partners, mut open) = (vec![0; code.len()], Vec::new());
    for (at, command) in code.iter().enumerate() {
        if *command == b'[' {
            open.push(at);
        } else if *command == b']' {
            let start = open.pop().unwrap();
            (partners[start], partners[at]) = (at, start);
        }
    }
    let (mut tape, mut pointer, mut at) = ([0_u8; 256], 128_u8, 0);
    let (mut input, mut output) = (input.iter(), Vec::new());
    for _ in 0..steps {
        let cell = &mut tape[usize::from(pointer)];
        match code.get(at) {
            _ if output.len() == WATCHED => break,
            None => return Behaviour { output, end: RunEnd::Finished },
            Some(b'+') => *cell = cell.wrapping_add(1),
            Some(b'-') => *cell = cell.wrapping_sub(1),
            Some(b'>' | b'<') if pointer == 0 || pointer == u8::MAX => break,
            Some(b'>') => pointer += 1,
            Some(b'<') => pointer -= 1,
            Some(b'.') => output.push((*cell).into()),
            Some(b',') => *cell = input.next().copied().unwrap_or(0),
            Some(b'[') if *cell == 0 => at = partners[at],
            Some(b']') if *cell != 0 => at = partners[at],
            Some(_) => {}
        }
        at += 1;
    }
    Behaviour { output, end: RunEnd::StillRunning }
}

/// A program with plain labels. Each command comes with how often it stands in a row.
pub struct DollarRunner {
    commands: Vec<(u8, i64)>,
    /// For each letter, the index of its label among the commands.
    labels: [Option<usize>; 26],
}

impl DollarRunner {
    pub fn new(code: &str) -> Self {
        assert!(code.is_ascii(), "it has stacked labels");
        let mut commands: Vec<(u8, i64)> = Vec::new();
        for command in code.bytes().chain((!code.ends_with('\n')).then_some(b'\n')) {
            let may_be_skipped = matches!(commands[..], [.., (b'?', _), _]);
            match commands.last_mut() {
                Some((last @ (b'+' | b'-'), count)) if *last == command && !may_be_skipped => {
                    *count += 1
                }
                _ => commands.push((command, 1)),
            }
        }
        let find = |letter: usize| {
            commands.iter().position(|(command, _)| *command == b'A' + letter as u8)
        };
        Self { labels: std::array::from_fn(find), commands }
    }

    /// `steps` counts each character that runs.
    pub fn run(&self, input: [u8; 2], steps: u64) -> Behaviour {
        let [mut current, mut other] = input.map(i64::from);
        let (mut at, mut taken, mut output) = (0, 0, Vec::new());
        while output.len() < WATCHED {
            let Some(&(command, count)) = self.commands.get(at) else {
                return Behaviour { output, end: RunEnd::Finished };
            };
            (at, taken) = (at + 1, taken + count as u64);
            match command {
                _ if taken > steps => break,
                b'+' => current += count,
                b'-' => current -= count,
                b'$' => (current, other) = (other, current),
                b'?' => at += usize::from(current != 0),
                b'\n' if (0..=char::MAX as i64).contains(&current) => output.push(current as u32),
                b'\n' => return Behaviour { output, end: RunEnd::Failed },
                b'a'..=b'z' => match self.labels[usize::from(command - b'a')] {
                    // A jump to just before itself never gets anywhere.
                    Some(label) if label + 2 == at => break,
                    Some(label) => at = label,
                    None => return Behaviour { output, end: RunEnd::Failed },
                },
                _ => {}
            }
        }
        Behaviour { output, end: RunEnd::StillRunning }
    }
}
