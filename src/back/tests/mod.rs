//! Property tests: compiled programs do what a literal interpreter says that they do.

mod dialects;
mod walks;

use fastrand::Rng;

use super::{Backend, Origin, generate, generate_with_sources};
use crate::front::Language;
use crate::ir::Program;
use crate::opt::{optimise, share_all_routines};
use crate::testing::programs::{random_case, repetitive_case};
use crate::testing::{Case, effort, evaluate, for_all, in_every_language, literal, targets};

const BACKENDS: [Backend; 3] = [Backend::C, Backend::Rust, Backend::Python];

fn code(case: &Case, backend: Backend) -> String {
    code_from(case.program(), case, backend)
}

fn code_from(program: Program, case: &Case, backend: Backend) -> String {
    let origin = Origin { source: &case.source(), language: case.language, options: &case.options };
    generate(optimise(program, case.options.precompute), backend, origin).unwrap()
}

/// Returns false for a case that cannot be run, because it might neither end nor print.
fn check(case: &Case, backend: Backend) -> bool {
    let expected = literal::interpret(case, 20_000_000);
    let can_run = expected.has_ended() || keeps_printing(case);
    #[cfg(feature = "jit")]
    if backend == Backend::C && expected.has_ended() {
        crate::jit::tests::check_long_run(case);
    }
    if can_run {
        let code = code(case, backend);
        let actual = targets::run(backend, &code, &case.input);
        assert!(expected.allows(&actual), "{code}\n{case:?}\n{actual:?}\nnot {expected:?}");
    }
    can_run
}

fn ends_soon(case: &Case) -> bool {
    literal::interpret(case, 200_000).has_ended()
}

/// Whether it fills an output buffer several times, and so notices when its output is closed.
fn keeps_printing(case: &Case) -> bool {
    let outcome = evaluate(&case.program(), &case.input, 3_000_000);
    !outcome.has_ended() && outcome.output.len() > 100_000
}

fn random_programs(backend: Backend, count: u64) {
    let cases = in_every_language(count, 1000 * backend as u64, ends_soon);
    for_all(cases, |case| _ = check(case, backend));
}

#[test]
fn endless_random_programs_print_what_their_source_does() {
    for backend in BACKENDS {
        for language in [Language::Brainfuck, Language::PlusOrMinus2, Language::Dollar] {
            let seeds = 1000 * backend as u64..;
            let cases = seeds.map(|seed| random_case(language, &mut Rng::with_seed(seed)));
            let endless = cases.filter(keeps_printing).take(2 * effort() as usize);
            for_all(endless, |case| _ = check(case, backend));
        }
    }
}

#[test]
fn code_is_the_same_with_its_sources_and_each_line_knows_its_own() {
    let with_sources = |case: &Case, backend| {
        let origin =
            Origin { source: &case.source(), language: case.language, options: &case.options };
        let program = optimise(case.program(), case.options.precompute);
        generate_with_sources(program, backend, origin).unwrap()
    };
    for backend in BACKENDS {
        for_all(in_every_language(10, 0, |_| true), |case| {
            assert_eq!(with_sources(case, backend).0, code(case, backend));
        });
        let case = Case::new(Language::Brainfuck, "\u{1} ,[+.,]", b"");
        let (code, sources) = with_sources(&case, backend);
        let print = sources.iter().find(|(_, span)| &case.text[span.range()] == ".").unwrap();
        assert!(code.lines().nth(print.0).unwrap().contains("print_byte"), "{code}");
    }
}

#[test]
fn random_programs_in_c() {
    random_programs(Backend::C, 3);
}

#[test]
fn random_programs_in_rust() {
    random_programs(Backend::Rust, 2);
}

#[test]
fn random_programs_in_python() {
    random_programs(Backend::Python, 3);
}

#[test]
fn routines_become_functions() {
    for backend in BACKENDS {
        let cases = (100 * backend as u64..).map(|seed| repetitive_case(&mut Rng::with_seed(seed)));
        for_all(cases.filter(ends_soon).take(4 * effort() as usize), |case| {
            let code = code_from(share_all_routines(case.program()), case, backend);
            let expected = literal::interpret(case, 200_000);
            let actual = targets::run(backend, &code, &case.input);
            assert!(expected.allows(&actual), "{code}\n{actual:?}\nnot {expected:?}");
        });
    }
}

#[test]
fn a_loop_that_calls_a_function_holds_no_locals() {
    // Few statements on few cells, but so many stores that the loop's body is split.
    let spread = format!("[-{}{}]", ">+".repeat(40), "<".repeat(40));
    let text = format!(",[>{}<-]>>.", format!("+.{spread}").repeat(130));
    let case = Case::new(Language::Brainfuck, &text, &[3]);
    assert!(code(&case, Backend::Python).contains("part_1("));
    assert!(check(&case, Backend::Python));
}

#[test]
fn jumps_leave_loops_that_are_split_into_functions() {
    // Thirty loops, one inside another, whose innermost jumps to the ends of the others.
    let label =
        |letter: char, level: u32| format!("{letter}{}", char::from_u32(0x300 + level).unwrap());
    let heads: String =
        (0..30).map(|level| format!("{}?{}-", label('A', level), label('b', level))).collect();
    let ends: String = (0..30)
        .rev()
        .map(|level| format!("{}{}$\n+$", label('a', level), label('B', level)))
        .collect();
    let body: String = (0..100).map(|index| format!("$+\n$?{}-", label('b', index % 30))).collect();
    let case = Case::new(Language::Dollar, &format!("{heads}{body}{ends}"), "\u{200}0".as_bytes());
    BACKENDS.into_iter().for_each(|backend| assert!(check(&case, backend)));
}

#[test]
fn comparing_a_complement_draws_no_warning() {
    // Saturating addition compares the count with `255 - cell`.
    let case = Case::new(Language::Brainfuck, ",>,<[->+[[->+<]>+<]>-[-<+>]<<]>.", &[200, 100]);
    assert!(check(&case, Backend::C));
}

#[test]
fn a_loop_over_thousands_of_cells_survives_splitting() {
    let text = format!(",[.{}{}-]>.", ">+".repeat(2500), "<".repeat(2500));
    assert!(check(&Case::new(Language::Brainfuck, &text, &[2]), Backend::Python));
}

#[test]
fn big_integers_stay_exact() {
    // Times 7^40, negated and back with a borrow and a carry on the way, and divided by 7^40.
    let label =
        |letter: char, index: u32| format!("{letter}{}", char::from_u32(0x300 + index).unwrap());
    let transfer = |index: u32, take: &str, give: &str| {
        let [head, back, end, out] = ['A', 'a', 'B', 'b'].map(|letter| label(letter, index));
        format!("{head}?{out}{take}${give}${back}{end}$")
    };
    let sevenfold = (0..40).map(|index| transfer(index, "-", "+++++++"));
    let negated = [transfer(40, "-", "-"), "-----".into(), transfer(41, "+", "+"), "-----".into()];
    let divided = (42..82).map(|index| transfer(index, "-------", "+"));
    let case = Case::new(
        Language::Dollar,
        &sevenfold.chain(negated).chain(divided).collect::<String>(),
        b"k",
    );
    for backend in BACKENDS {
        let outcome = targets::run(backend, &code(&case, backend), &case.input);
        assert_eq!((outcome.has_ended(), &outcome.output[..]), (true, &b"k"[..]));
    }
}

#[test]
fn big_integers_are_included_only_where_they_can_be_needed() {
    let has_big_integers =
        |text: &str| code(&Case::new(Language::Dollar, text, &[]), Backend::C).contains("big_");
    assert!(!has_big_integers("A?b-$+++$aB$"));
    assert!(!has_big_integers("A\n+a"));
    assert!(has_big_integers("CA?b-$+++$aB$D?e-$+$dE$c"));
}
