//! The figures over all programs: esox's lead over the peers, and Rust's time against C's.
//!
//! The *lead* on a program is the fastest peer's time over esox's. If esox takes 2 seconds, and the
//! peers 3 and 8, the lead is 1.5.

use std::fmt;

/// A time or a ratio, which is only a lower bound if it comes from a run that was stopped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figure {
    pub value: f64,
    pub is_lower_bound: bool,
}

impl Figure {
    pub fn exactly(value: f64) -> Self {
        Self { value, is_lower_bound: false }
    }

    pub fn at_least(value: f64) -> Self {
        Self { value, is_lower_bound: true }
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let words = if self.is_lower_bound { "at least " } else { "" };
        write!(formatter, "{words}{:.2}", self.value)
    }
}

/// How one of esox's routes compares with the peers on one program.
pub struct Lead<'a> {
    pub program: &'a str,
    pub fastest_peer: &'a str,
    /// That peer's time over esox's. Under 1, esox is behind.
    pub ratio: Figure,
}

impl<'a> Lead<'a> {
    /// `peers` has the name and the seconds of each one that did not fail.
    pub fn new(program: &'a str, own_seconds: f64, peers: &[(&'a str, Figure)]) -> Option<Self> {
        let (name, seconds) =
            peers.iter().min_by(|(_, left), (_, right)| left.value.total_cmp(&right.value))?;
        Some(Self {
            program,
            fastest_peer: if seconds.is_lower_bound { "none within the limit" } else { name },
            ratio: Figure { value: seconds.value / own_seconds, ..*seconds },
        })
    }
}

pub fn median_lead(leads: &[Lead]) -> Option<Figure> {
    let mut ratios: Vec<Figure> = leads.iter().map(|lead| lead.ratio).collect();
    ratios.sort_by(|left, right| left.value.total_cmp(&right.value));
    let (lower, upper) = (ratios.len().checked_sub(1)? / 2, ratios.len() / 2);
    Some(Figure {
        value: ratios[lower].value.midpoint(ratios[upper].value),
        // A bound above the middle stays above it, whatever its true value is.
        is_lower_bound: ratios[..=upper].iter().any(|ratio| ratio.is_lower_bound),
    })
}

pub fn worst_lead<'a>(leads: &'a [Lead]) -> Option<&'a Lead<'a>> {
    leads.iter().min_by(|left, right| left.ratio.value.total_cmp(&right.ratio.value))
}

pub fn geometric_mean(ratios: &[f64]) -> Option<f64> {
    let logarithms: f64 = ratios.iter().map(|ratio| ratio.ln()).sum();
    (!ratios.is_empty()).then(|| (logarithms / ratios.len() as f64).exp())
}
