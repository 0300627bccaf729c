//! Tells which of the *idle* loops, those that can never run, are likely to be mistakes.
//!
//! Most such loops in real programs are meant. Authors clear a cell without asking what it holds,
//! and a macro that copies a variable is also pasted where that variable is 0.

use super::{Findings, Mistake};
use crate::analysis::Extents;
use crate::diagnostic::Diagnostic;
use crate::front::brainfuck::COMMANDS;
use crate::ir::{Kind, Statement};
use crate::source::Span;

/// A program with more suspect loops than this has been put together from macros.
const MOST_SUSPECTS: usize = 3;
/// A loop that is written more often than this is a macro.
const MOST_COPIES: usize = 3;

/// `idle` are all the loops whose cell is 0 whenever they are reached, each with its body.
pub(super) fn check(text: &str, idle: &[(Span, &[Statement])], found: &mut Findings) {
    let is_comment = |span: Span| text[span.range()].contains(char::is_alphanumeric);
    let suspects = idle.iter().filter(|(span, body)| !is_comment(*span) && is_work(body));
    let suspects: Vec<Span> = suspects.map(|(span, _)| *span).collect();
    if suspects.is_empty() || suspects.len() > MOST_SUSPECTS {
        return;
    }
    let code = commands_in(text);
    for span in suspects {
        if code.matches(&commands_in(&text[span.range()])).count() <= MOST_COPIES {
            found.add(Mistake::IdleLoop, || {
                Diagnostic::warning("this loop can never run")
                    .label(span, "the current cell is always 0 here")
                    .hint("look for a `<` or `>` that is missing, or a loop that has emptied the cell")
            });
        }
    }
}

/// Whether a loop is there for what its rounds do. An empty one is not, nor is a clear. One that
/// moves the pointer is a search or one way of an `if`, and to be skipped is a part of its job.
fn is_work(body: &[Statement]) -> bool {
    let only_adds = |block: &[Statement]| {
        block
            .iter()
            .all(|statement| matches!(statement.kind, Kind::Add { .. } | Kind::CheckedAdd { .. }))
    };
    let is_clear = match body {
        [Statement { kind: Kind::Loop(inner), .. }] => only_adds(&inner.body),
        _ => only_adds(body),
    };
    !is_clear && Extents::new([body]).of(body).distance() == Some(0)
}

fn commands_in(text: &str) -> String {
    text.chars().filter(|character| COMMANDS.contains(*character)).collect()
}
