//! Minifies `$+-?`.
//!
//! A `?` is taken together with the character that it may skip, so the two are kept or dropped as
//! one. A `?` in front of a comment, a label or another `?` does nothing, and goes.
//!
//! A register is *needed* at some point if its value there may later be printed or tested.
//! Compilers call that *live*. An addition to a register that is not needed is dropped: in `+$-$`,
//! followed by the print at the end of the file, only the `+` stays.

use rustc_hash::FxHashMap;

use super::MOST_ROUNDS;
use crate::convert::dollar::assembler::{Assembler, Label};
use crate::front::Origin;
use crate::front::dollar::tokens;
use crate::ir::first_two_characters;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Action {
    Switch,
    Add(i64),
    Print,
    PlaceLabel(Label),
    Jump(Label),
}

#[derive(Clone, Copy)]
struct Command {
    action: Action,
    /// Whether it has a `?` in front.
    is_conditional: bool,
}

/// Which of the two registers are needed.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Needed {
    current: bool,
    other: bool,
}

impl Needed {
    const NEITHER: Self = Self { current: false, other: false };

    /// Where two ways part, a register is needed if either way needs it.
    fn join(self, second: Self) -> Self {
        Self { current: self.current || second.current, other: self.other || second.other }
    }

    /// What is needed in front of `command`, if this is needed after it.
    fn before(self, command: Command) -> Self {
        let Self { current, other } = self;
        match command.action {
            // The test needs the current register, and the other may end up as either.
            Action::Switch if command.is_conditional => {
                Self { current: true, other: current || other }
            }
            Action::Switch => Self { current: other, other: current },
            Action::Print => Self { current: true, other },
            _ => Self { current: current || command.is_conditional, other },
        }
    }
}

pub fn dollar(origin: Origin) -> Assembler {
    let mut code = Assembler::default();
    if let Some(input) = &origin.options.input {
        // Fixed input replaces whatever the registers were loaded with.
        for value in first_two_characters(input) {
            code.clear();
            code.add(value.into());
            code.switch();
        }
    }
    let mut commands = parse(origin.source.text(), &mut code);
    let rounds = if origin.options.readable { 0 } else { MOST_ROUNDS };
    for _ in 0..rounds {
        let before = commands.len();
        commands = with_sums(&without_useless(&commands));
        if commands.len() == before {
            break;
        }
    }
    commands.iter().for_each(|command| write(*command, &mut code));
    code
}

/// The commands of `text`, with labels from `code`. Of equal labels only the first counts, and the
/// others are comments.
fn parse(text: &str, code: &mut Assembler) -> Vec<Command> {
    let mut labels = FxHashMap::default();
    for token in tokens(text).filter(|token| token.is_label()) {
        labels.entry(token.text).or_insert_with(|| (code.new_label(), token.span));
    }
    let (mut commands, mut follows_test) = (Vec::new(), false);
    for token in tokens(text) {
        let is_conditional = std::mem::take(&mut follows_test);
        let action = match (token.text, labels.get(token.text)) {
            ("$", _) => Action::Switch,
            ("+", _) => Action::Add(1),
            ("-", _) => Action::Add(-1),
            ("\n", _) => Action::Print,
            (_, Some((label, first))) if *first == token.span => Action::PlaceLabel(*label),
            _ if token.is_jump() => {
                let found = labels.get(token.wanted_label().as_str());
                Action::Jump(found.map_or(Label::MISSING, |(label, _)| *label))
            }
            _ => {
                follows_test = token.text == "?" && !is_conditional;
                continue;
            }
        };
        let is_conditional = is_conditional && !matches!(action, Action::PlaceLabel(_));
        commands.push(Command { action, is_conditional });
    }
    commands
}

fn write(command: Command, code: &mut Assembler) {
    if command.is_conditional {
        code.if_zero();
    }
    match command.action {
        Action::Switch => code.switch(),
        Action::Add(amount) => code.add(amount),
        Action::Print => code.print(),
        Action::PlaceLabel(label) => code.place(label),
        Action::Jump(label) => code.jump(label),
    }
}

/// Drops commands that cannot run, changes to registers that are not needed, jumps to the very next
/// command, and labels that nothing jumps to.
fn without_useless(commands: &[Command]) -> Vec<Command> {
    let predecessors = predecessors(commands);
    let needed_after = needed_after(commands, &predecessors);
    let is_useful = |index: &usize| match commands[*index].action {
        _ if *index > 0 && predecessors[*index].is_empty() => false,
        Action::Print => true,
        Action::Switch => needed_after[*index] != Needed::NEITHER,
        Action::Add(_) => needed_after[*index].current,
        Action::Jump(label) => {
            commands.get(index + 1).is_none_or(|next| next.action != Action::PlaceLabel(label))
        }
        Action::PlaceLabel(label) => predecessors[*index]
            .iter()
            .any(|predecessor| commands[*predecessor].action == Action::Jump(label)),
    };
    (0..commands.len()).filter(is_useful).map(|index| commands[index]).collect()
}

/// For each command, the indices of those that can run just before it. A command that cannot run
/// has none, and neither has the first, unless something jumps there.
fn predecessors(commands: &[Command]) -> Vec<Vec<usize>> {
    let places: FxHashMap<Label, usize> = (commands.iter().enumerate())
        .filter_map(|(index, command)| match command.action {
            Action::PlaceLabel(label) => Some((label, index)),
            _ => None,
        })
        .collect();
    let (mut predecessors, mut pending) = (vec![Vec::new(); commands.len()], vec![0]);
    while let Some(index) = pending.pop() {
        let Some(command) = commands.get(index) else { continue };
        let successors = match command.action {
            Action::Jump(label) => {
                [places.get(&label).copied(), command.is_conditional.then_some(index + 1)]
            }
            _ => [Some(index + 1), None],
        };
        for next in successors.into_iter().flatten().filter(|next| *next < commands.len()) {
            let is_newly_reached = next > 0 && predecessors[next].is_empty();
            if is_newly_reached {
                pending.push(next);
            }
            predecessors[next].push(index);
        }
    }
    predecessors
}

/// Carries each use of a register backwards, to all the commands that can come before it.
fn needed_after(commands: &[Command], predecessors: &[Vec<usize>]) -> Vec<Needed> {
    let mut needed_after = vec![Needed::NEITHER; commands.len()];
    let mut pending: Vec<usize> = (0..commands.len()).collect();
    while let Some(index) = pending.pop() {
        let before = needed_after[index].before(commands[index]);
        for predecessor in &predecessors[index] {
            let joined = needed_after[*predecessor].join(before);
            if std::mem::replace(&mut needed_after[*predecessor], joined) != joined {
                pending.push(*predecessor);
            }
        }
    }
    needed_after
}

/// Replaces each run of `+`, `-` and `$` with one addition to each register.
fn with_sums(commands: &[Command]) -> Vec<Command> {
    let is_arithmetic = |command: &Command| {
        !command.is_conditional && matches!(command.action, Action::Add(_) | Action::Switch)
    };
    let mut result = Vec::new();
    for run in commands.chunk_by(|left, right| is_arithmetic(left) && is_arithmetic(right)) {
        if !is_arithmetic(&run[0]) {
            result.extend(run);
            continue;
        }
        let (mut to_current, mut to_other, mut ends_switched) = (0, 0, false);
        for command in run {
            match command.action {
                Action::Add(amount) if ends_switched => to_other += amount,
                Action::Add(amount) => to_current += amount,
                _ => ends_switched = !ends_switched,
            }
        }
        let mut push = |action| result.push(Command { action, is_conditional: false });
        if to_current != 0 {
            push(Action::Add(to_current));
        }
        let visits_other = to_other != 0;
        if visits_other {
            push(Action::Switch);
            push(Action::Add(to_other));
        }
        if visits_other != ends_switched {
            push(Action::Switch);
        }
    }
    result
}
