//! Checks that brainfuck's brackets pair up, and says where a missing `]` may belong.

use super::indentation::OpenLoop;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// Every later stage recurses on nested loops, so their depth is limited here.
const MOST_NESTED_LOOPS: usize = 10_000;
/// Unmatched brackets past this many are only counted.
const MOST_REPORTED: usize = 3;

pub(super) struct Bracket {
    pub opens: bool,
    pub span: Span,
}

/// Reports the brackets that have no partner, or else a nest that is too deep.
///
/// `open` and `close` are how the brackets are spelled. Counting often blames the wrong loop for a
/// missing end. So `by_indentation` is given the first bracket that is left open, and may know
/// better.
pub(super) fn check(
    brackets: impl Iterator<Item = Bracket>,
    [open, close]: [&str; 2],
    by_indentation: impl FnOnce(Span) -> Option<Vec<OpenLoop>>,
) -> Result<(), Vec<Diagnostic>> {
    let (mut unclosed, mut unopened, mut too_deep) = (Vec::new(), Vec::new(), None);
    for Bracket { opens, span } in brackets {
        if opens {
            unclosed.push(span);
            if unclosed.len() > MOST_NESTED_LOOPS {
                too_deep.get_or_insert(span);
            }
        } else if unclosed.pop().is_none() {
            unopened.push(span);
        }
    }
    let unmatched = unopened.len() + unclosed.len();
    let unopened = unopened.iter().map(|span| without_partner(*span, close, open));
    let by_indentation = match unclosed.first() {
        Some(first) if too_deep.is_none() => by_indentation(*first),
        _ => None,
    };
    let by_count = |bracket: &Span| OpenLoop { bracket: *bracket, last_command: None };
    let open_loops = by_indentation
        .unwrap_or_else(|| unclosed.iter().take(MOST_REPORTED).map(by_count).collect());
    let unclosed = open_loops.into_iter().map(|unclosed| without_end(unclosed, open, close));
    let mut errors: Vec<_> = unopened.chain(unclosed).take(MOST_REPORTED).collect();
    if unmatched > MOST_REPORTED {
        errors.push(Diagnostic::error(format!("{unmatched} brackets are unmatched in all")));
    }
    if unmatched == 0
        && let Some(span) = too_deep
    {
        let message = format!("loops are nested more than {MOST_NESTED_LOOPS} deep");
        errors.push(
            Diagnostic::error(message)
                .at(span)
                .hint("this is a fixed limit of esox; nest fewer loops"),
        );
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn without_partner(span: Span, bracket: &str, partner: &str) -> Diagnostic {
    Diagnostic::error(format!("this `{bracket}` has no matching `{partner}`"))
        .at(span)
        .hint(format!("add a `{partner}` or remove this one; brackets count in comments too"))
}

fn without_end(unclosed: OpenLoop, open: &str, close: &str) -> Diagnostic {
    let error = without_partner(unclosed.bracket, open, close);
    match unclosed.last_command {
        Some(span) => error.label(span, "by the indentation, the `]` belongs after this"),
        None => error,
    }
}
