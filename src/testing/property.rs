//! Tries a property on seeded random cases, and shrinks the first case that breaks it.
//!
//! ```ignore
//! let cases = seeds(500).map(|mut rng| random_case(Language::Brainfuck, &mut rng));
//! for_all(cases, |case| assert!(case.text.is_ascii()));
//! ```

use std::cell::RefCell;

use fastrand::Rng;
use proptest::test_runner::{Config, TestError, TestRunner};

use super::programs::random_case;
use super::shrink::Shrinker;
use super::{Case, effort};
use crate::front::{LANGUAGES, Language};

/// After this long, the smallest failing case so far is reported.
const SHRINKING_MILLISECONDS: u32 = 30_000;

/// Runs `property`, which fails by panicking, on each case.
///
/// A shrunk case is any smaller program that parses. So a property that holds only for some
/// programs, such as those that end, must test for that itself and return early.
#[track_caller]
pub fn for_all(cases: impl IntoIterator<Item = Case>, property: impl FnMut(&Case)) {
    if let Some((case, reason)) = smallest_failure(cases, property) {
        panic!("{reason}\nThe smallest failing case found: {case:?}");
    }
}

pub(super) fn smallest_failure(
    cases: impl IntoIterator<Item = Case>,
    property: impl FnMut(&Case),
) -> Option<(Case, String)> {
    let mut runner = TestRunner::new(Config {
        max_shrink_time: SHRINKING_MILLISECONDS,
        max_shrink_iters: 100_000,
        // The cases are seeded, so a failure comes back without being saved.
        failure_persistence: None,
        ..Config::default()
    });
    let property = RefCell::new(property);
    let test = |case: Case| {
        property.borrow_mut()(&case);
        Ok(())
    };
    let mut cases = cases.into_iter().peekable();
    assert!(cases.peek().is_some(), "there is no case to try");
    match cases.find_map(|case| runner.run_one(Shrinker::new(case), test).err())? {
        TestError::Fail(reason, case) => Some((case, reason.to_string())),
        TestError::Abort(reason) => panic!("{reason}"),
    }
}

/// One generator for each of `count` cases, or more with a greater [`effort`].
pub fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    (0..count * effort()).map(Rng::with_seed)
}

/// How many random programs of a language are tried for each one of the simplest language.
fn weight(language: Language) -> u64 {
    match language {
        Language::Brainfuck | Language::Dollar => 7,
        Language::PlusOrMinus2 => 3,
        Language::PlusOrMinus | Language::Semihash | Language::Ook => 1,
    }
}

/// Random programs that are `wanted`, in every language: `count` times its [`weight`] of each.
pub fn in_every_language(
    count: u64,
    first_seed: u64,
    wanted: impl Fn(&Case) -> bool + Copy,
) -> impl Iterator<Item = Case> {
    LANGUAGES.iter().map(|description| description.language).flat_map(move |language| {
        let cases =
            (first_seed..).map(move |seed| random_case(language, &mut Rng::with_seed(seed)));
        cases.filter(wanted).take((count * weight(language) * effort()) as usize)
    })
}
