//! Conversion to `$+-?` by each of its routes, checked on a few inputs for each program.

use std::collections::HashMap;

use super::*;

/// Characters at which programs tend to behave differently.
const EDGES: &str = "\x01\x02\r0a\x7f";

/// A line that `$+-?` can receive, without the NUL that some warnings leave out.
fn short_line(rng: &mut Rng, only_edges: bool) -> Vec<u8> {
    let character =
        |_| if only_edges || rng.bool() { pick(rng, EDGES.as_bytes()) } else { rng.u8(b' '..0x80) };
    let mut line: Vec<u8> = (0..2).map(character).collect();
    line.truncate(rng.usize(..4));
    line
}

fn check_lines(result: &Converted, source: &Case, count: usize) {
    // The lines differ from program to program, and are the same each time that one is tried.
    let mut rng = Rng::with_seed(source.text.len() as u64);
    for _ in 0..count {
        let input = short_line(&mut rng, source.options.for_inputs.is_some());
        result.check(&Case { input, ..source.clone() });
    }
}

#[test]
fn a_program_without_input_is_evaluated_however_many_cells_it_has() {
    let source = Case::new(Language::Brainfuck, include_str!("../../../examples/hello.b"), &[]);
    let result = convert(&source, Language::Dollar).unwrap();
    assert!(result.remarks.starts_with("evaluated") && result.case.text.is_ascii());
    check_lines(&result, &source, 10);
}

#[test]
fn a_character_of_several_bytes_stays_one() {
    let accent_then_echo = format!("{}.{}.,.", "-".repeat(0x100 - 0xC3), "-".repeat(0xC3 - 0xA9));
    let source = Case::new(Language::Brainfuck, &accent_then_echo, &[]);
    let result = convert(&source, Language::Dollar).unwrap();
    assert!(!result.remarks.contains("byte"), "{}", result.remarks);
    check_lines(&result, &source, 10);
}

#[test]
fn output_that_is_too_long_is_refused_at_its_print() {
    let text = "++++++++[>-[>-[>++++++++++[>++++++++++<-]>[.-]<<-]<-]<-]";
    let refusal =
        convert(&Case::new(Language::Brainfuck, text, &[]), Language::Dollar).err().unwrap();
    assert!(refusal.message.contains("larger than 64 MiB"), "{refusal:?}");
    let report = refusal.report(&crate::source::Source::new("case", text));
    assert_eq!(report.position(), Some((1, text.find('.').unwrap() as u32 + 1)));
}

#[test]
fn random_brainfuck_converts_by_every_route() {
    let mut routes: HashMap<String, u64> = HashMap::new();
    let sources = seeds(250).map(|mut rng| {
        let cells = rng.i32(1..=4);
        let mut source = small_brainfuck(&mut rng, cells);
        source.options.stacked_labels = rng.bool();
        source.options.readable = rng.u8(..4) == 0;
        source.options.input = (rng.u8(..8) == 0).then(|| short_line(&mut rng, false));
        if source.options.input.is_none() && rng.u8(..4) > 0 {
            source.options.for_inputs = Some(format!("[{EDGES}]*"));
        }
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
