use std::collections::HashMap;

use super::*;

/// A line that `$+-?` can receive, without the NUL that some warnings leave out.
fn short_line(rng: &mut Rng) -> Vec<u8> {
    let character =
        |_| if rng.bool() { pick(rng, b"\x01\x02\r0a\x7f") } else { rng.u8(b' '..0x80) };
    let mut line: Vec<u8> = (0..2).map(character).collect();
    line.truncate(rng.usize(..4));
    line
}

fn check_lines(result: &Converted, source: &Case, count: usize) {
    // The lines differ from program to program, and are the same each time that one is tried.
    let mut rng = Rng::with_seed(source.text.len() as u64);
    for _ in 0..count {
        result.check(&Case { input: short_line(&mut rng), ..source.clone() });
    }
}

/// Converts an 8-bit program within 26 labels, and checks it on many lines.
fn route_of(text: &str) -> String {
    let source = Case::new(Language::Brainfuck, text, &[]);
    let result =
        convert(&source, Language::Dollar).unwrap_or_else(|refusal| panic!("{text}: {refusal:?}"));
    assert!(result.case.text.is_ascii(), "{text}");
    check_lines(&result, &source, 60);
    result.remarks.split(':').next().unwrap().to_owned()
}

#[test]
fn two_cells_are_transcribed() {
    let upper_case = format!(",{}.", "-".repeat(32));
    let wrapping = [",[+]+.", ",[>+++<-]>.", ",>,[<->-]<[>+<[-]]>.", &upper_case];
    let classics = [",+.", ",>,.<.", ",[.,]", ",[.-]", ">,[<+>-]<.", ",>,<.>.<."];
    for text in classics.into_iter().chain(wrapping).chain([",>>,<<.>>.", "[a, b. >>>],."]) {
        assert_eq!(route_of(text), "transcribed", "{text}");
    }
}

#[test]
fn more_cells_are_tabulated() {
    let accent_then_echo = format!("{}.{}.,.", "-".repeat(0x100 - 0xC3), "-".repeat(0xC3 - 0xA9));
    let endless_if_given = ",[>+>+<<[-]]>[>.<]";
    for text in [",[>+>+<<-]>.>+.", ",>,>+[-]<.<+.", &accent_then_echo, endless_if_given] {
        assert_eq!(route_of(text), "tabulated", "{text}");
    }
}

#[test]
fn more_labels_than_letters_are_stacked_only_on_request() {
    let mut sum = Case::new(Language::Brainfuck, ",>,[>+<-]>[<<+>>-]<<.", &[]);
    let refusal = convert(&sum, Language::Dollar).err().unwrap();
    assert!(refusal.hint.unwrap().contains("--stacked-labels"));
    sum.options.stacked_labels = true;
    check_lines(&convert(&sum, Language::Dollar).unwrap(), &sum, 60);
}

#[test]
fn random_brainfuck_converts_by_every_route() {
    let mut routes: HashMap<String, u64> = HashMap::new();
    let sources = seeds(250).map(|mut rng| {
        let cells = rng.i32(1..=3);
        let mut source = small_brainfuck(&mut rng, cells);
        source.options.stacked_labels = rng.bool();
        source.options.input = (rng.u8(..8) == 0).then(|| short_line(&mut rng));
        source
    });
    for_all(sources, |source| {
        if let Ok(result) = convert(source, Language::Dollar) {
            assert!(source.options.stacked_labels || result.case.text.is_ascii(), "{source:?}");
            check_lines(&result, source, 8);
            *routes.entry(result.remarks.split(':').next().unwrap().into()).or_default() += 1;
        }
    });
    for route in ["transcribed", "evaluated", "tabulated"] {
        assert!(routes[route] >= 10, "{routes:?}");
    }
}

#[test]
fn jumps_and_grids_always_convert() {
    for_all(on_registers(600), |source| {
        let mut source = source.clone();
        source.options.stacked_labels = true;
        convert(&source, Language::Dollar).unwrap().check(&source);
    });
}

#[test]
fn a_program_in_the_language_is_kept_if_spelling_it_out_takes_too_many_labels() {
    let source = Case::new(Language::Dollar, &"?$-".repeat(40), &[]);
    assert!(convert(&source, Language::Dollar).is_err());
    let original = Some(source.text.as_str());
    let kept = crate::convert::convert(
        source.program(),
        original,
        Language::Dollar,
        &source.options,
        &mut |_| {},
    );
    assert_eq!(kept.unwrap().code, source.text);
}

#[test]
fn brainfuck_survives_a_round_trip() {
    let mut trips = 0;
    for_all(seeds(50).map(|mut rng| small_brainfuck(&mut rng, 2)), |source| {
        let Ok(there) = convert(source, Language::Dollar) else { return };
        // A large table would only make the test slow.
        if there.case.text.len() < 2000 {
            let mut back = convert(&there.case, Language::Brainfuck).unwrap();
            back.remarks += &there.remarks;
            check_lines(&back, source, 2);
            trips += 1;
        }
    });
    assert!(trips >= 25, "{trips}");
}
