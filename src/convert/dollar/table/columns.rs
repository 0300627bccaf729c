//! Prints a table column by column: the first character of every output, then the second, and so on.
//!
//! Each column is one lookup, after which the two registers add up to the key again. No command
//! runs twice but in the short loops that add them, so the result is quick however long the outputs.

use super::Outputs;
use super::texts::{Future, Texts};

/// Left for the ending that all outputs share.
const KEPT_LABELS: usize = 6;

/// Writes columns until every case has the same future, or gives up when the code is longer than
/// `longest`. The key is in the current register, and no output may be endless.
pub fn write(
    sketch: &mut Outputs,
    texts: &Texts,
    longest: u64,
    tick: &mut dyn FnMut(),
) -> Option<()> {
    while sketch.only_future().is_none() {
        tick();
        if sketch.code.length() > longest {
            return None;
        }
        if sketch.common(|case| case.other).is_none() {
            gather(sketch);
        } else if let Some(silent) = first_silent(sketch) {
            sketch.let_go(silent);
        } else if let Some(amount) = sketch.select_printer(texts) {
            sketch.add(amount);
            sketch.print(texts);
        } else {
            sketch.print_by_swap(texts);
        }
    }
    Some(())
}

fn first_silent(sketch: &Outputs) -> Option<Future> {
    sketch.cases.iter().map(|case| case.goal).find(|future| future.is_silent())
}

/// Puts the sum of the registers, which tells the key, into the current one.
fn gather(sketch: &mut Outputs) {
    if sketch.common(|case| case.current).is_none() {
        if sketch.spare().labels > KEPT_LABELS {
            sketch.drain(1);
        } else {
            sketch.look_up_by_swap(|_| 0);
        }
    }
    sketch.switch();
}
