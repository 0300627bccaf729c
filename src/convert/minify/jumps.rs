//! Minifies `$+-?`.
//!
//! A `?` is taken together with the character that it may skip, so the two are kept or dropped as
//! one. That makes each `?` in front of a comment, a label or another `?` do nothing.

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
    Place(Label),
    Jump(Label),
}

#[derive(Clone, Copy)]
struct Command {
    action: Action,
    /// Whether it has a `?` in front.
    is_conditional: bool,
}

/// Whether the value of the current register, and of the other one, may yet be printed or tested.
type Needed = [bool; 2];

pub fn dollar(origin: Origin) -> Assembler {
    let mut code = Assembler::default();
    if let Some(input) = &origin.options.input {
        let [first, second] = first_two_characters(input);
        for value in [first, second] {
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

/// Only the first of equal labels counts.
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
            (_, Some((label, first))) if *first == token.span => Action::Place(*label),
            _ if token.is_jump() => {
                let found = labels.get(token.wanted_label().as_str());
                Action::Jump(found.map_or(Label::MISSING, |(label, _)| *label))
            }
            _ => {
                follows_test = token.text == "?" && !is_conditional;
                continue;
            }
        };
        let is_conditional = is_conditional && !matches!(action, Action::Place(_));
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
        Action::Place(label) => code.place(label),
        Action::Jump(label) => code.jump(label),
    }
}

fn without_useless(commands: &[Command]) -> Vec<Command> {
    let sources = sources(commands);
    let needed_after = needed_after(commands, &sources);
    let is_useful = |at: &usize| match commands[*at].action {
        _ if *at > 0 && sources[*at].is_empty() => false,
        Action::Print => true,
        Action::Switch => needed_after[*at] != [false; 2],
        Action::Add(_) => needed_after[*at][0],
        Action::Jump(label) => {
            commands.get(at + 1).is_none_or(|next| next.action != Action::Place(label))
        }
        Action::Place(label) => {
            sources[*at].iter().any(|source| commands[*source].action == Action::Jump(label))
        }
    };
    (0..commands.len()).filter(is_useful).map(|at| commands[at]).collect()
}

/// For each command, those that can run and lead to it.
fn sources(commands: &[Command]) -> Vec<Vec<usize>> {
    let places: FxHashMap<Label, usize> = (commands.iter().enumerate())
        .filter_map(|(at, command)| match command.action {
            Action::Place(label) => Some((label, at)),
            _ => None,
        })
        .collect();
    let (mut sources, mut pending) = (vec![Vec::new(); commands.len()], vec![0]);
    while let Some(at) = pending.pop() {
        let Some(command) = commands.get(at) else { continue };
        let nexts = match command.action {
            Action::Jump(label) => {
                [places.get(&label).copied(), command.is_conditional.then_some(at + 1)]
            }
            _ => [Some(at + 1), None],
        };
        for next in nexts.into_iter().flatten().filter(|next| *next < commands.len()) {
            pending.extend((next > 0 && sources[next].is_empty()).then_some(next));
            sources[next].push(at);
        }
    }
    sources
}

/// Carries each use of a register backwards, to all the commands that can come before it.
fn needed_after(commands: &[Command], sources: &[Vec<usize>]) -> Vec<Needed> {
    let mut needed_after = vec![[false; 2]; commands.len()];
    let mut pending: Vec<usize> = (0..commands.len()).collect();
    while let Some(at) = pending.pop() {
        let (Command { action, is_conditional }, [current, other]) =
            (commands[at], needed_after[at]);
        let before = match action {
            Action::Switch if is_conditional => [true, current || other],
            Action::Switch => [other, current],
            _ => [current || is_conditional || action == Action::Print, other],
        };
        for source in &sources[at] {
            let joined = [0, 1].map(|side| needed_after[*source][side] || before[side]);
            if std::mem::replace(&mut needed_after[*source], joined) != joined {
                pending.push(*source);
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
        let (mut sums, mut current) = ([0; 2], 0);
        for command in run {
            match command.action {
                Action::Add(amount) => sums[current] += amount,
                _ => current = 1 - current,
            }
        }
        let visits_other = sums[1] != 0 || current == 1;
        let actions = [
            (sums[0] != 0, Action::Add(sums[0])),
            (visits_other, Action::Switch),
            (sums[1] != 0, Action::Add(sums[1])),
            (visits_other && current == 0, Action::Switch),
        ];
        let wanted = actions.into_iter().filter(|(is_wanted, _)| *is_wanted);
        result.extend(wanted.map(|(_, action)| Command { action, is_conditional: false }));
    }
    result
}
