//! Prints a table column by column: the first character of every output, then the second, and so
//! on.
//!
//! For the outputs `yes` and `no`, the code looks up `y` or `n` and prints it, and then `e` or `o`.
//! Then the second case leaves for the end, and only `s` is left.
//!
//! Each column is one lookup, after which the sum of the two registers still tells the key. No
//! command runs twice but in the short loops that add them, so the result is quick however long the
//! outputs.

use super::TableSketch;
use super::texts::{Future, Texts};

/// So many labels are left for the printer of the ending that all outputs share.
const KEPT_LABELS: usize = 6;

/// Writes columns until every case has the same future, or gives up when the code is longer than
/// `longest`. The key is in the current register, and no output may be endless.
pub fn write(
    sketch: &mut TableSketch,
    texts: &Texts,
    longest: u64,
    report_progress: &mut dyn FnMut(),
) -> Option<()> {
    while sketch.only_future().is_none() {
        report_progress();
        if sketch.code.length() > longest {
            return None;
        }
        if sketch.common(|case| case.other).is_none() {
            restore_key(sketch);
        } else if let Some(silent) = first_silent(sketch) {
            sketch.let_go(silent);
        } else if let Some(amount) = sketch.select_register(texts) {
            sketch.add(amount);
            sketch.print(texts);
        } else {
            sketch.print_by_swap(texts);
        }
    }
    Some(())
}

fn first_silent(sketch: &TableSketch) -> Option<Future> {
    sketch.cases.iter().map(|case| case.goal).find(|future| future.is_silent())
}

/// Puts the sum of the registers, which tells the key, into the current one. A loop does that in
/// fewer commands, but a lookup needs no label.
fn restore_key(sketch: &mut TableSketch) {
    if sketch.common(|case| case.current).is_none() {
        if sketch.spare_allowance().labels > KEPT_LABELS {
            sketch.drain(1);
        } else {
            sketch.look_up_by_swap(|_| 0);
        }
    }
    sketch.switch();
}
