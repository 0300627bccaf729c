//! Writes `$+-?` commands, and gives letters to the labels that are jumped to.
//!
//! The language has two registers, of which one is *current*. `+` and `-` change that one, a line
//! end prints it, and `$` switches to the *other*. `?` skips the next character unless the current
//! register is 0. A capital letter is a label, and the small letter jumps to it. The end of the
//! file prints, as a line end does. So `A?b-aB` counts the current register down to zero.
//!
//! There are only 26 letters. Code can make any number of [`Label`]s, and only those that something
//! jumps to get a letter, at the very end.

use std::collections::BTreeSet;

use crate::convert::size_limit::LimitedCode;
use crate::diagnostic::Diagnostic;

/// The labels that need no accent.
pub const PLAIN_LABELS: usize = 26;
/// A loop takes one label at its top, and one after its end.
pub const LOOP_LABELS: usize = 2;
/// The combining accents, U+0300 to U+036F, which make further labels of the letters.
const FIRST_ACCENT: u32 = 0x300;
const ACCENTS: usize = 0x70;
/// Makes the register non-zero, whatever it holds, and so skips the print at the end of the file.
const SKIP_FINAL_PRINT: &str = "?+?";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(usize);

impl Label {
    /// Ends the program without a print.
    pub const END: Self = Self(0);
    /// Stands nowhere, so a jump to it is a run-time error.
    pub const MISSING: Self = Self(1);
    /// Never ends, and prints nothing.
    pub const HANG: Self = Self(2);
    /// How many labels are *shared*: the three above, which mean the same in every piece of code.
    pub const SHARED: usize = 3;
}

/// A letter to be: a label, or a jump to one.
#[derive(Clone)]
struct Mention {
    /// Where it goes in the commands.
    offset: u64,
    label: Label,
    is_jump: bool,
}

#[derive(Clone, Default)]
pub struct Assembler {
    /// Everything but the letters.
    commands: LimitedCode,
    mentions: Vec<Mention>,
    jump_targets: BTreeSet<Label>,
    labels_made: usize,
    /// The program is to end here, which takes a jump only if something else follows.
    is_halting: bool,
    /// Whether the last command is a print, which the end of the file can then stand for.
    ends_with_print: bool,
}

impl Assembler {
    /// The commands, ready for one more.
    fn commands(&mut self) -> &mut LimitedCode {
        if std::mem::take(&mut self.is_halting) {
            self.jump(Label::END);
        }
        self.ends_with_print = false;
        &mut self.commands
    }

    pub fn add(&mut self, amount: i64) {
        if amount != 0 {
            self.commands().push_signed(amount, '+', '-');
        }
    }

    pub fn switch(&mut self) {
        self.commands().push("$");
    }

    pub fn add_to_other(&mut self, amount: i64) {
        if amount != 0 {
            self.switch();
            self.add(amount);
            self.switch();
        }
    }

    /// Makes the next command run only if the current register is 0.
    pub fn if_zero(&mut self) {
        self.commands().push("?");
    }

    pub fn switch_if_zero(&mut self) {
        self.if_zero();
        self.switch();
    }

    pub fn print(&mut self) {
        self.commands().push("\n");
        self.ends_with_print = true;
    }

    pub fn new_label(&mut self) -> Label {
        self.labels_made += 1;
        Label(Label::SHARED + self.labels_made)
    }

    pub fn place(&mut self, label: Label) {
        let offset = self.commands().length();
        self.mentions.push(Mention { offset, label, is_jump: false });
    }

    /// Places a new label.
    pub fn label_here(&mut self) -> Label {
        let label = self.new_label();
        self.place(label);
        label
    }

    pub fn jump(&mut self, label: Label) {
        let offset = self.commands().length();
        self.mentions.push(Mention { offset, label, is_jump: true });
        self.jump_targets.insert(label);
    }

    pub fn jump_if_zero(&mut self, label: Label) {
        self.if_zero();
        self.jump(label);
    }

    /// Goes to one of the shared labels. The jump to [`Label::END`] is put off, in case nothing
    /// follows.
    pub fn go_to_end(&mut self, label: Label) {
        if label == Label::END { self.is_halting = true } else { self.jump(label) }
    }

    /// Adds `step` to the current register until it is 0, and `gain` to the other one each time.
    pub fn count_to_zero(&mut self, step: i64, gain: i64) {
        let (again, done) = (self.label_here(), self.new_label());
        self.jump_if_zero(done);
        self.add(step);
        self.add_to_other(gain);
        self.jump(again);
        self.place(done);
    }

    /// Counts the current register down to zero. It must not be negative.
    pub fn clear(&mut self) {
        self.count_to_zero(-1, 0);
    }

    /// Goes on with `piece`, whose labels are kept apart from these.
    pub fn append(&mut self, piece: &Self) {
        if piece.length() > 0 {
            let (start, labels_made) = (self.commands().length(), self.labels_made);
            let renamed = |label: Label| match label.0 {
                number if number < Label::SHARED => label,
                number => Label(number + labels_made),
            };
            self.commands.append(&piece.commands);
            self.mentions.extend(piece.mentions.iter().map(|mention| Mention {
                offset: start.saturating_add(mention.offset),
                label: renamed(mention.label),
                ..*mention
            }));
            self.jump_targets.extend(piece.jump_targets.iter().copied().map(renamed));
            (self.labels_made, self.ends_with_print) =
                (labels_made + piece.labels_made, piece.ends_with_print);
        }
        self.is_halting |= piece.is_halting;
    }

    pub fn labels(&self) -> usize {
        self.jump_targets.len()
    }

    /// The labels in use, but for the shared ones.
    pub fn own_labels(&self) -> usize {
        self.labels() - self.jump_targets.range(..Label(Label::SHARED)).count()
    }

    /// Its size so far, with one byte a label.
    pub fn length(&self) -> u64 {
        self.commands.length().saturating_add(self.mentions.len() as u64)
    }

    /// Its size as a whole program, if that is within the limit.
    pub fn final_length(&self) -> u64 {
        self.clone().finish().map_or(u64::MAX, |code| code.len() as u64)
    }

    pub fn finish(mut self) -> Result<String, Diagnostic> {
        if self.jump_targets.contains(&Label::HANG) {
            self.place(Label::HANG);
            self.jump(Label::HANG);
        }
        let runs_off_the_end = std::mem::take(&mut self.is_halting);
        if self.jump_targets.contains(&Label::END) || (runs_off_the_end && !self.ends_with_print) {
            self.place(Label::END);
            self.commands.push(SKIP_FINAL_PRINT);
        }
        let commands = self.commands.finish()?;
        let (mut code, mut copied) = (LimitedCode::default(), 0);
        // The labels are numbered in the order of their first mention.
        let mut numbers = vec![None; Label::SHARED + self.labels_made + 1];
        let mut next_number = 0;
        let is_needed = |mention: &&Mention| self.jump_targets.contains(&mention.label);
        for mention in self.mentions.iter().filter(is_needed) {
            code.push(&commands[copied..mention.offset as usize]);
            copied = mention.offset as usize;
            let number = *numbers[mention.label.0].get_or_insert_with(|| {
                next_number += 1;
                next_number - 1
            });
            code.push(&label_name(number, if mention.is_jump { b'a' } else { b'A' }));
        }
        code.push(&commands[copied..]);
        let mut code = code.finish()?;
        // The end of the file prints in place of a last line end, unless another comes before it.
        if self.ends_with_print && !code.ends_with("\n\n") {
            code.pop();
        }
        Ok(code)
    }
}

/// A letter, and after the first 26 also accents. Those count as the columns of a spreadsheet do:
/// none, then each single accent, then each pair of them, and so on.
fn label_name(number: usize, first_letter: u8) -> String {
    let mut name = String::from(char::from(first_letter + (number % PLAIN_LABELS) as u8));
    let mut rest = number / PLAIN_LABELS;
    while rest > 0 {
        name.extend(char::from_u32(FIRST_ACCENT + ((rest - 1) % ACCENTS) as u32));
        rest = (rest - 1) / ACCENTS;
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_label_has_a_name_of_its_own() {
        let names: BTreeSet<String> = (0..10_000).map(|number| label_name(number, b'A')).collect();
        assert_eq!(names.len(), 10_000);
        assert_eq!([label_name(25, b'a'), label_name(26, b'a')], ["z", "a\u{300}"]);
    }
}
