//! Code with variables does what a literal interpreter does, and reads as it should.

use crate::back::Backend;
use crate::front::Language;
use crate::options::{CellBits, Options};
use crate::target::Target;
use crate::testing::programs::random_case;
use crate::testing::structured::structured_case;
use crate::testing::{Case, effort, for_all, literal, targets};

const STEPS: u64 = 50_000;

fn translated(text: &str, options: &Options, backend: Backend) -> String {
    let options = Options { variables: true, ..options.clone() };
    let target = Target::from(backend);
    crate::translate("case", text, Language::Brainfuck, target, &options).unwrap().code
}

fn assert_runs_as_its_source(case: &Case, backend: Backend) {
    let expected = literal::interpret(case, STEPS);
    if expected.has_ended() {
        let code = translated(&case.text, &case.options, backend);
        assert_eq!(targets::run(backend, &code, &case.input), expected, "{code}");
    }
}

fn try_random_programs(backend: Backend, count: u64, first_seed: u64) {
    let cases = (first_seed..).map(|seed| {
        let rng = &mut fastrand::Rng::with_seed(seed);
        if seed % 3 == 0 { random_case(Language::Brainfuck, rng) } else { structured_case(rng) }
    });
    let ending = cases.filter(|case| literal::interpret(case, STEPS).has_ended());
    for_all(ending.take((count * effort()) as usize), |case| {
        assert_runs_as_its_source(case, backend)
    });
}

/// Python is where a missing `% 256` shows.
#[test]
fn random_programs_run_as_their_source_in_python() {
    try_random_programs(Backend::Python, 60, 10_000);
}

#[test]
fn random_programs_run_as_their_source_in_c() {
    try_random_programs(Backend::C, 40, 20_000);
}

/// It is compiled with overflow checks, and every warning is an error.
#[test]
fn random_programs_run_as_their_source_in_rust() {
    try_random_programs(Backend::Rust, 25, 30_000);
}

#[test]
fn a_program_in_parts_shares_its_variables_and_its_tape() {
    let (nest, ends) = ("[.>,".repeat(25), "<[-]]".repeat(25));
    let text = format!(",{nest}{ends}{},[>,]<[.<]++[>+++[.-]<-]", ">,[-<+>]<.".repeat(400));
    let input: Vec<u8> = (1..=255).cycle().take(440).collect();
    let mut case = Case::new(Language::Brainfuck, &text, &input);
    case.options.cell_bits = CellBits::Sixteen;
    let expected = literal::interpret(&case, 100 * STEPS);
    for backend in [Backend::Python, Backend::C, Backend::Rust] {
        let code = translated(&text, &case.options, backend);
        assert!(code.contains("part_2") && code.contains("state.pointer"), "{code}");
        assert_eq!(targets::run(backend, &code, &input), expected, "{code}");
    }
}

/// The statements of the Python, without their comments, and with `;` for each line end.
fn python(text: &str) -> String {
    let code = translated(text, &Options::default(), Backend::Python);
    let body = code.lines().skip_while(|line| !line.starts_with("def main")).skip(1);
    let lines = body.take_while(|line| line.is_empty() || line.starts_with(' '));
    let statements = lines.map(|line| line.split('#').next().unwrap().trim());
    statements.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("; ").replace(":;", ":")
}

#[track_caller]
fn assert_reads(text: &str, expected: &str) {
    let expected = expected.replace("read", "read_byte()").replace("print", "print_byte");
    assert_eq!(python(text), expected, "{text}");
}

#[test]
fn a_copy_through_a_spare_cell_is_one_assignment() {
    assert_reads(
        ",>,<[->+>+<<]>>[-<<+>>]<.<.>.",
        "a = read; b = read; b = (b + a) % 256; print(b); print(a); print(b)",
    );
    assert_reads(
        ",[->+<]>[-<+>>+<]>.+..<<.",
        "a = read; c = a; print(c); c = (c + 1) % 256; print(c); print(c); print(a)",
    );
}

#[test]
fn a_loop_that_runs_at_most_once_is_an_if() {
    assert_reads(",[>+<[-]]>.", "a = read; b = 0; if a != 0: b = 1; print(b)");
    assert_reads(",[.[->+<]]>[-<+>]<.", "a = read; if a != 0: print(a); print(a)");
}

#[test]
fn every_flag_idiom_is_if_and_else() {
    let expected = "a = read; if a != 0: print(7); else: print(3); print(a)";
    let (seven, three) = (">>>>+++++++.[-]<<<<", ">>>>+++.[-]<<<<");
    assert_reads(&format!(",>+<[{seven}>-<[->>+<<]]>>[-<<+>>]<[<{three}>-]<."), expected);
    assert_reads(&format!(",[->+>+<<]>[-<+>]+>[<<{seven}>->[-]]<[<{three}>-]<."), expected);
    assert_reads(&format!(",>+<[{seven}>-]>[<{three}>->]<<."), expected);
}

#[test]
fn a_ladder_of_tests_is_a_chain_of_cases() {
    assert_reads(
        ",>+<-[-[[-]>->+++.[-]<<]>[->++.[-]<]<]>[->+.[-]<]",
        "a = read; if a == 1: print(1); elif a != 2: print(3); else: print(2)",
    );
}

#[test]
fn flags_that_are_counted_are_and_and_or() {
    let flags = ",>,<[[-]>>+<<]>[[-]>+<]>";
    let start = "a = read; b = read; if a";
    assert_reads(&format!("{flags}[[-]>+.<]"), &format!("{start} != 0 or b != 0: print(1)"));
    assert_reads(&format!("{flags}--[[-]>+.<]"), &format!("{start} == 0 or b == 0: print(1)"));
}

#[test]
fn the_usual_division_is_divmod() {
    let division = "[->-[>+>>]>[+[-<+>]>+>>]<<<<<]>>>.<.";
    assert_reads(
        &format!(",>+++++++<{division}"),
        "a = read; d, c = divmod(a, 7); print(d); print(c)",
    );
    let by_input = python(&format!(",>,<{division}"));
    assert!(
        by_input.contains("if b != 1: d, c = divmod(a, b or 256); print_byte(d)"),
        "{by_input}"
    );
}

#[test]
fn a_constant_that_a_loop_builds_is_that_constant() {
    assert_reads("++++++++[>++++++++<-]>+.", "print(65)");
    assert_reads("++++[>++++[>++++<-]<-]>>.+..", "c = 64; print(c); c += 1; print(c); print(c)");
    assert_reads("-[--->+<]>-.[---->+<]>.", "print(84); print(21)");
}

#[test]
fn nothing_else_is_computed_ahead() {
    assert_reads("++>+++++[<+>-]<.", "a = 2; b = 5; print(a + b)");
    assert_reads(
        "+++>++++<[>[>+>+<<-]>>[<<+>>-]<<<-]>>.",
        "a = 3; b = 4; c = 0; while a != 0: c += b; a -= 1; print(c)",
    );
    assert_reads("+++>+<[.>-]>[>>+.<<->]", "a = 3; if a != 0: print(a); else: print(1)");
}

#[test]
fn a_test_is_of_the_values_themselves() {
    assert_reads(
        ",>,[<->-]+<[>-<[-]]>.",
        "a = read; b = read; if a != b: b = 0; else: b = 1; print(b)",
    );
    assert_reads(",>++<[->-<]>[.[-]]", "a = read; b = (2 - a) % 256; if b != 0: print(b)");
    assert_reads(",>++<[->-<]>[[-]+.-]", "a = read; if a != 2: print(1)");
    assert_reads(",---[+++.[-]]", "a = read; if a != 3: print(a)");
    assert_reads(",+++.---.", "a = read; print((a + 3) % 256); print(a)");
}

#[test]
fn a_division_on_a_walk_into_blank_tape_needs_no_test() {
    let digits =
        python(",[>++++++++++<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]>[-]>[-<<+>>]<<+>>>[-<<+>>]<<]<[.<]");
    assert!(digits.contains("= divmod(tape[pointer], 10)") && !digits.contains("else"), "{digits}");
}

#[test]
fn a_variable_that_only_changes_is_named_once() {
    assert_reads(
        "+++>+<[>[>++<-]>[<+>-]<<-]>.",
        "a = 3; b = 1; while a != 0: b *= 2; a -= 1; print(b)",
    );
    assert_reads(
        ",[.>+++<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]>[-]>[-]>[-<<<+>>>]<<<]",
        "a = read; while a != 0: print(a); a //= 3",
    );
}

#[test]
fn a_result_that_is_never_printed_stays() {
    assert_reads(",>,[-<+>]", "a = read; b = read; a = (a + b) % 256; _ = a");
}

#[test]
fn a_loop_says_what_it_tests() {
    assert_reads(",+[-.,+]", "a = read; while a != 255: print(a); a = read");
    assert_reads("+[>,.<]", "while True: b = read; print(b)");
    assert_reads(
        ",[->+<]>[-<+>>.<]<.",
        "a = read; b = a; while b != 0: b -= 1; print(0); print(a)",
    );
}

#[test]
fn only_the_walk_is_on_the_tape() {
    assert_reads(
        ",.>>,[>,]<[.<]>>>,[.-]",
        "a = read; print(a); tape = Tape(); tape[0] = a; pointer = 2; tape[pointer] = read; \
         while tape[pointer] != 0: pointer += 1; tape[pointer] = read; tape.check_size(at=\"1:6\"); \
         pointer -= 1; while tape[pointer] != 0: print(tape[pointer]); pointer -= 1; \
         x = read; while x != 0: print(x); x -= 1",
    );
}

#[test]
fn a_value_that_goes_straight_to_the_tape_keeps_its_source() {
    let code = translated(",-- less\n>,[>,]<[.<]", &Options::default(), Backend::Python);
    let line = code.lines().find(|line| line.contains("tape[0] = (a - 2) % 256")).unwrap();
    assert!(line.ends_with("# --  less"), "{code}");
}

#[test]
fn every_comment_of_the_author_is_kept() {
    let cases = crate::testing::seeds(300).map(|mut rng| {
        let mut case = structured_case(&mut rng);
        for number in 0..8 {
            let line_starts = case.text.match_indices(['[', ']', '>', '.']).map(|(at, _)| at);
            let at = rng.choice(Vec::from_iter(line_starts)).unwrap() + rng.usize(..2);
            let before = if rng.bool() { "\n" } else { " " };
            case.text.insert_str(at, &format!("{before}note{number};\n"));
        }
        case
    });
    for_all(cases, |case| {
        let code = translated(&case.text, &case.options, Backend::Python);
        for note in (0..8).map(|number| format!("note{number};")) {
            assert_eq!(
                code.matches(&note).count(),
                case.text.matches(&note).count(),
                "{note}\n{code}"
            );
        }
    });
}
