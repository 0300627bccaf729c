//! Scripts whose characters may follow the input, so that many inputs can share one branch.

use std::collections::HashMap;

use crate::convert::script::Script;

/// A number plus, perhaps, one of the characters of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value {
    /// Which character: the first is 0.
    pub input: Option<usize>,
    pub offset: i64,
}

impl Value {
    pub fn constant(offset: i64) -> Self {
        Self { input: None, offset }
    }

    pub fn input(which: usize) -> Self {
        Self { input: Some(which), offset: 0 }
    }
}

/// Only its start ever follows the input.
pub type Pattern = Script<Value>;

fn number(character: char) -> i64 {
    u32::from(character).into()
}

impl Pattern {
    pub fn constant(script: &Script<char>) -> Self {
        script
            .map(|text| text.iter().map(|character| Value::constant(number(*character))).collect())
    }

    pub fn follows_input(&self) -> bool {
        self.start.iter().any(|value| value.input.is_some())
    }

    /// Makes the characters follow input `which` that differ in `other` just as that input does,
    /// where it is `there` and not `here`. None if the two differ in any other way.
    pub fn widened(
        &self,
        which: usize,
        inputs: [i64; 2],
        there: i64,
        other: &Script<char>,
    ) -> Option<Self> {
        let here = inputs[which];
        let mut wider = self.clone();
        for (value, character) in wider.start.iter_mut().zip(&other.start) {
            if value.input.is_none() && number(*character) - value.offset == there - here {
                *value = Value { input: Some(which), offset: value.offset - here };
            }
        }
        let mut changed = inputs;
        changed[which] = there;
        wider.gives(changed, other).then_some(wider)
    }

    /// Whether the pattern comes to `script` for these inputs.
    pub fn gives(&self, inputs: [i64; 2], script: &Script<char>) -> bool {
        let agree = |values: &[Value], text: &[char]| {
            let worked_out = values
                .iter()
                .map(|value| value.offset + value.input.map_or(0, |which| inputs[which]));
            worked_out.eq(text.iter().copied().map(number))
        };
        self.ending == script.ending
            && agree(&self.start, &script.start)
            && agree(&self.cycle, &script.cycle)
    }

    /// Whether two registers are enough: a constant needs one that holds no input still to be printed.
    pub fn fits_registers(&self) -> bool {
        let constants_from = self.start.iter().position(|value| value.input.is_none());
        let rest = &self.start[constants_from.unwrap_or(self.start.len())..];
        !(0..2).all(|which| rest.iter().any(|value| value.input == Some(which)))
    }
}

/// For each value of input `which`, a pattern that gives its script and that many others share.
pub fn classify(which: usize, cases: &[(i64, &Script<char>)]) -> Vec<Pattern> {
    let constants: Vec<_> = cases.iter().map(|(_, script)| Pattern::constant(script)).collect();
    let with_next: Vec<Option<Pattern>> = (cases.windows(2).zip(&constants))
        .map(|(pair, constant)| constant.widened(which, [pair[0].0; 2], pair[1].0, pair[1].1))
        .map(|pattern| pattern.filter(Pattern::follows_input))
        .collect();
    let mut uses: HashMap<&Pattern, usize> = HashMap::new();
    for pattern in constants.iter().chain(with_next.iter().flatten()) {
        *uses.entry(pattern).or_default() += 1;
    }
    let best = constants.iter().enumerate().map(|(index, constant)| {
        let neighbours =
            with_next[index.saturating_sub(1)..].iter().take(index.min(1) + 1).flatten();
        neighbours.chain([constant]).max_by_key(|pattern| uses[pattern]).unwrap_or(constant).clone()
    });
    best.collect()
}
