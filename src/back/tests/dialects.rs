//! Other rules for the tape, overflow and I/O hold in every target and every style.

use fastrand::Rng;

use super::ends_soon;
use crate::back::Backend;
use crate::testing::programs::dialect_case;
use crate::testing::{effort, for_all, literal, targets};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Optimised,
    Readable,
    Variables,
}

fn random_dialects(backend: Backend, count: u64) {
    for (number, style) in (0..).zip([Style::Optimised, Style::Readable, Style::Variables]) {
        let seeds = 10_000 * (3 * backend as u64 + number)..;
        let cases = seeds.map(|seed| dialect_case(&mut Rng::with_seed(seed))).filter(ends_soon);
        for_all(cases.take((count * effort()) as usize), |case| {
            let (expected, mut options) = (literal::interpret(case, 200_000), case.options.clone());
            options.readable = style == Style::Readable;
            options.variables = style == Style::Variables;
            if expected.has_ended() {
                let code =
                    crate::translate("case", &case.text, case.language, backend.into(), &options)
                        .unwrap()
                        .code;
                assert_eq!(targets::run(backend, &code, &case.input), expected, "{code}");
            }
        });
    }
}

#[test]
fn random_dialects_in_c() {
    random_dialects(Backend::C, 8);
}

#[test]
fn random_dialects_in_rust() {
    random_dialects(Backend::Rust, 6);
}

#[test]
fn random_dialects_in_python() {
    random_dialects(Backend::Python, 20);
}
