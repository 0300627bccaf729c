//! Offers proptest smaller and smaller forms of a failing case.
//!
//! To *shrink* a case is to make one small edit after another, keeping each after which the test
//! still fails. A page of random brainfuck may end as `,.`, which shows the bug at a glance. The
//! edits are of the finished text and input, so they serve every generator and every language.

use std::ops::Range;

use proptest::strategy::ValueTree;

use super::Case;
use crate::front;

pub(super) struct Shrinker {
    /// The smallest case that is known to fail.
    failing: Case,
    /// The case under test.
    candidate: Case,
    /// The edits of `failing` that are still to try, the next one last.
    untried: Vec<Edit>,
    /// How many edits came before the latest one, in the order of [`edits`].
    position: usize,
}

enum Edit {
    /// Takes these characters out of the text.
    Cut(Range<usize>),
    /// Takes two brackets out of the text, and keeps what is between them.
    Unwrap(usize, usize),
    DropInputByte(usize),
    HalveInputByte(usize),
}

impl Shrinker {
    pub fn new(case: Case) -> Self {
        Self { failing: case.clone(), candidate: case, untried: Vec::new(), position: 0 }
    }

    /// Goes on to the next edit that leaves a program. With none left, goes back to `failing`.
    fn try_next_edit(&mut self) -> bool {
        while let Some(edit) = self.untried.pop() {
            self.position += 1;
            let case = edit.applied_to(&self.failing);
            if front::parse(&case.source(), case.language, &case.options).is_ok() {
                self.candidate = case;
                return true;
            }
        }
        self.candidate = self.failing.clone();
        false
    }
}

impl ValueTree for Shrinker {
    type Value = Case;

    fn current(&self) -> Case {
        self.candidate.clone()
    }

    /// The candidate failed too.
    fn simplify(&mut self) -> bool {
        self.failing = self.candidate.clone();
        self.untried = edits(&self.failing);
        // The edits before this one have just been of no use, so they go to the back of the queue.
        self.position = self.position.saturating_sub(1) % self.untried.len().max(1);
        self.untried.rotate_left(self.position);
        self.untried.reverse();
        self.try_next_edit()
    }

    /// The candidate passed.
    fn complicate(&mut self) -> bool {
        self.try_next_edit()
    }
}

/// Every way to make `case` smaller, the boldest first.
fn edits(case: &Case) -> Vec<Edit> {
    let mut edits = Vec::new();
    let length = case.text.chars().count();
    let mut size = length;
    while size > 0 {
        let starts = (0..=length - size).step_by(size.div_ceil(2));
        edits.extend(starts.map(|start| Edit::Cut(start..start + size)));
        // Two at a time is always tried, for pairs like `><` of which neither can go alone.
        size = if size == 3 { 2 } else { size / 2 };
    }
    let mut open = Vec::new();
    for (index, character) in case.text.chars().enumerate() {
        match character {
            '[' => open.push(index),
            ']' => edits.extend(open.pop().map(|start| Edit::Unwrap(start, index))),
            _ => {}
        }
    }
    edits.extend((0..case.input.len()).rev().map(Edit::DropInputByte));
    let non_zero = (0..case.input.len()).filter(|index| case.input[*index] != 0);
    edits.extend(non_zero.map(Edit::HalveInputByte));
    edits
}

impl Edit {
    fn applied_to(self, original: &Case) -> Case {
        let mut case = original.clone();
        let mut text: Vec<char> = case.text.chars().collect();
        match self {
            Self::Cut(range) => _ = text.drain(range),
            Self::Unwrap(open, close) => {
                text.remove(close);
                text.remove(open);
            }
            Self::DropInputByte(index) => _ = case.input.remove(index),
            Self::HalveInputByte(index) => case.input[index] /= 2,
        }
        case.text = text.into_iter().collect();
        if original.options.input.as_ref() == Some(&original.input) {
            case.options.input = Some(case.input.clone());
        }
        case
    }
}
