//! Finds what is regular in a table. These are only proposals, so none has to be exact.

use indexmap::IndexMap;

use super::TableSketch;
use super::texts::{Future, Length, Texts};
use crate::convert::dollar::sketch::{InputCase, by_frequency};

/// With more kinds of row or more pieces than this, a lookup is shorter than branching.
const MOST_BRANCHES: usize = 8;
/// Neighbouring outputs are compared this far.
const COMPARED: usize = 32;
/// A character that changes faster than this has jumped, and is not following the key.
const STEEPEST: i64 = 8;

/// The other register and the goal of each case in a row.
type RowContents = Vec<(i64, Future)>;

/// Sets of keys that might well have a branch of their own.
///
/// Keys whose rows are equal make a *kind*. The kinds that are proposed are the smallest, one whose
/// output has the rarest length, that of the least key, and the largest.
pub fn exceptions(sketch: &mut TableSketch, texts: &Texts) -> Vec<Vec<i64>> {
    let mut kinds: IndexMap<RowContents, Vec<i64>> = IndexMap::new();
    for row in sketch.rows() {
        let kind = row.iter().map(|case| (case.other, case.goal)).collect();
        kinds.entry(kind).or_default().push(row[0].current);
    }
    if kinds.len() == 1 {
        return Vec::new();
    }
    let size = |kind: &usize| kinds[*kind].len();
    let smallest = (0..kinds.len()).min_by_key(size).filter(|_| kinds.len() <= MOST_BRANCHES);
    let largest = (0..kinds.len()).max_by_key(size).filter(|kind| size(kind) > 1);
    let longest_output =
        |row: &RowContents| row.iter().map(|(_, future)| texts.length(*future)).max();
    let lengths: Vec<Option<Length>> = kinds.keys().map(longest_output).collect();
    let of_rarest_length = by_frequency(lengths.iter().copied())
        .last()
        .and_then(|rarest| lengths.iter().position(|length| length == rarest));
    // The least key stands for a missing character, which programs often treat specially.
    let of_least_key = Some(0);

    let mut proposed: Vec<Vec<i64>> = Vec::new();
    for kind in [smallest, of_rarest_length, of_least_key, largest].into_iter().flatten() {
        if !proposed.contains(&kinds[kind]) {
            proposed.push(kinds[kind].clone());
        }
    }
    proposed
}

/// A key at which to split the table, if the keys fall into a few ranges, within each of which the
/// output changes evenly with the key. ROT13 has such ranges, among them `a` to `m` and `n` to `z`.
/// The result is the number just past the first range. There must be one case for each key.
pub fn threshold(sketch: &mut TableSketch, texts: &Texts) -> Option<i64> {
    sketch.sort();
    let mut starts = Vec::new();
    // None while a range has only one key.
    let mut trend: Option<Trend> = None;
    for pair in sketch.cases.windows(2) {
        let next = Trend::between(&pair[0], &pair[1], texts);
        if next.is_some() && (trend.is_none() || trend == next) {
            trend = next;
            continue;
        }
        trend = None;
        starts.push(pair[0].current + 1);
        if starts.len() == MOST_BRANCHES {
            return None;
        }
    }
    starts.first().copied()
}

/// How the output changes when the key grows by one.
#[derive(PartialEq)]
struct Trend {
    /// How many characters longer it gets.
    growth: i64,
    /// The positions whose character changes with the key, and by how much. The others stay.
    slopes: Vec<(usize, i64)>,
}

impl Trend {
    fn between(low: &InputCase<Future>, high: &InputCase<Future>, texts: &Texts) -> Option<Self> {
        let distance = high.current - low.current;
        let mut slopes = Vec::new();
        let pairs = texts.along(low.goal).zip(texts.along(high.goal)).take(COMPARED);
        for (position, (before, after)) in pairs.enumerate() {
            match texts.character(after) - texts.character(before) {
                0 => {}
                change if change % distance == 0 && (change / distance).abs() <= STEEPEST => {
                    slopes.push((position, change / distance));
                }
                _ => return None,
            }
        }
        let length =
            |case: &InputCase<Future>| texts.finite_length(case.goal).map_or(-1, i64::from);
        Some(Self { growth: (length(high) - length(low)) / distance, slopes })
    }
}

/// Outputs that differ only in how often they start with the same `unit`, as `!`, `ha!` and
/// `hahaha!` do. A loop that counts can print those.
pub struct Repetition {
    pub unit: Vec<i64>,
    /// The shortest output, which the others end with.
    pub rest: Future,
}

impl Repetition {
    pub fn find(sketch: &TableSketch, texts: &Texts) -> Option<Self> {
        let mut futures: Vec<(u32, Future)> = (sketch.cases.iter())
            .map(|case| Some((texts.finite_length(case.goal)?, case.goal)))
            .collect::<Option<_>>()?;
        futures.sort_unstable();
        futures.dedup();
        let ((shortest, rest), (longest, whole)) = (futures[0], futures[futures.len() - 1]);
        let extra = |length: u32| (length - shortest) as usize;
        let period = futures.iter().map(|(length, _)| extra(*length)).reduce(common_divisor)?;
        // Every output must be an ending of the longest, whose front must repeat.
        let mut endings: Vec<Future> = texts.along(whole).take(extra(longest)).collect();
        let front: Vec<i64> = endings.iter().map(|future| texts.character(*future)).collect();
        endings.push(texts.next(*endings.last()?));
        let is_ending =
            |(length, future): &(u32, Future)| endings[(longest - length) as usize] == *future;
        (futures.iter().all(is_ending) && front[period..] == front[..front.len() - period])
            .then(|| Self { unit: front[..period].to_vec(), rest })
    }

    /// Writes the loop. The key is in the current register, and the other one holds a constant.
    pub fn write(&self, sketch: &mut TableSketch, texts: &Texts) {
        let length = |future| texts.finite_length(future).map_or(0, i64::from);
        sketch.replace_key(|case| (length(case.goal) - length(self.rest)) / self.unit.len() as i64);
        let (code, first) = (&mut sketch.code, self.unit[0]);
        code.add_to_other(first - sketch.cases[0].other);
        let (again, done) = (code.label_here(), code.new_label());
        code.jump_if_zero(done);
        code.add(-1);
        code.switch();
        for (character, next) in self.unit.iter().zip(self.unit[1..].iter().chain([&first])) {
            code.print();
            code.add(next - character);
        }
        code.switch();
        code.jump(again);
        code.place(done);
        sketch.cases = vec![InputCase { current: 0, other: first, goal: self.rest }];
    }
}

fn common_divisor(left: usize, right: usize) -> usize {
    if right == 0 { left } else { common_divisor(right, left % right) }
}
