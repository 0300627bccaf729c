//! Conversion through the output: to the languages without input, and from `--text` to any.

use super::*;
use crate::convert::size_limit::too_large;
use crate::front::LANGUAGES;
use crate::options::Options;

const WITHOUT_INPUT: [Language; 3] =
    [Language::PlusOrMinus2, Language::PlusOrMinus, Language::Semihash];

fn printer(text: &str, target: Language) -> Result<Case, Diagnostic> {
    let conversion = crate::convert::text(text.as_bytes(), target, &Options::default())?;
    Ok(Case::new(target, &conversion.code, "é!".as_bytes()))
}

#[track_caller]
fn assert_prints(case: &Case, text: &str) {
    let expected = Outcome { output: text.into(), ending: Ending::Finished };
    assert_eq!(evaluate(&case.program(), &case.input, u64::MAX), expected, "{:?}", case.language);
}

#[test]
fn a_program_with_fixed_input_converts_or_is_refused_for_a_true_reason() {
    let sources = seeds(250).zip(LANGUAGES.iter().cycle()).map(|(mut rng, description)| {
        let mut source = random_case(description.language, &mut rng);
        source.options.input = Some(source.input.clone());
        source.options.precompute = Some(BUDGET);
        source
    });
    for_all(sources, |source| {
        let seen = interpret(source, 10 * BUDGET);
        for target in WITHOUT_INPUT {
            let highest = if target == Language::Semihash { '~' } else { 'ÿ' };
            let is_printable = str::from_utf8(&seen.output)
                .is_ok_and(|text| text.chars().all(|character| character <= highest));
            match convert(source, target) {
                Ok(result) => result.check(source),
                Err(refusal) if refusal.message.contains("the output holds") => {
                    assert!(
                        !is_printable || seen.ending == Ending::Unknown,
                        "{source:?}: {refusal:?}"
                    );
                }
                Err(refusal) if refusal.message.contains("never ends") => {
                    assert!(!seen.has_ended() && target != Language::PlusOrMinus2, "{source:?}");
                }
                Err(refusal) if refusal.message.contains("the tape grew past its limit") => {
                    // A literal run would take too long to get to the usual limit.
                    let options = Options { tape_limit: 500, ..source.options.clone() };
                    let short_tape = Case { options, ..source.clone() };
                    assert_eq!(interpret(&short_tape, 10 * BUDGET).ending, Ending::Failed);
                }
                Err(refusal) => {
                    assert!(refusal.hint.unwrap().contains("--precompute"), "{source:?}");
                    assert!(!interpret(source, SOURCE_STEPS).has_ended(), "{source:?}");
                    assert!(!WITHOUT_INPUT.contains(&source.language), "{source:?}");
                }
            }
        }
    });
}

#[test]
fn a_text_survives_a_trip_through_every_language() {
    for mut rng in seeds(10) {
        let text: String = (0..rng.usize(1..30)).map(|_| rng.char('\0'..='~')).collect();
        let mut languages: Vec<_> =
            LANGUAGES.iter().map(|description| description.language).collect();
        rng.shuffle(&mut languages);
        let mut case = printer(&text, languages[languages.len() - 1]).unwrap();
        for language in languages {
            assert_prints(&case, &text);
            case.options.precompute = None;
            case = convert(&case, language).unwrap().case;
        }
        assert_prints(&case, &text);
    }
}

#[test]
fn a_cycle_survives_a_trip_through_the_languages_with_loops() {
    for mut rng in seeds(10) {
        let mut text =
            |least| (0..rng.usize(least..12)).map(|_| rng.char('\0'..='ÿ')).collect::<String>();
        let (start, cycle) = (text(0), text(1));
        let print = |text: &str| {
            text.bytes().map(|byte| format!("[-]{}.", "+".repeat(byte.into()))).collect::<String>()
        };
        let mut case = Case::new(
            Language::Brainfuck,
            &format!("{}>+[<{}>]", print(&start), print(&cycle)),
            &[],
        );
        let expected = start + &cycle.repeat(5);
        for language in
            [Language::PlusOrMinus2, Language::Dollar, Language::Brainfuck, Language::PlusOrMinus2]
        {
            case = convert(&case, language).unwrap().case;
            case.options.precompute = None;
            let seen = evaluate(&case.program(), b"zz", 10 * WATCHED_STEPS);
            assert!(seen.output.starts_with(expected.as_bytes()) && !seen.has_ended(), "{case:?}");
        }
    }
}

#[test]
fn any_text_is_printed_within_the_plain_labels() {
    for mut rng in seeds(16) {
        let alphabets = ['\0'..='\x7f', 'a'..='z', '\u{4e00}'..='\u{4fff}', '\0'..=char::MAX];
        let alphabet = &alphabets[rng.usize(..alphabets.len())];
        let length = if *alphabet.end() == char::MAX { rng.usize(..8) } else { 1 << rng.u32(..12) };
        let text: String = (0..length).map(|_| rng.char(alphabet.clone())).collect();
        for target in [Language::Dollar, Language::Brainfuck] {
            let case = printer(&text, target).unwrap();
            assert!(case.text.is_ascii());
            assert_prints(&case, &text);
        }
    }
}

#[test]
fn hello_world_is_shorter_than_the_published_programs() {
    let published = [
        ("Hello, World!", Language::Dollar, include_str!("../../../examples/hello.dollar")),
        ("Hello World!\n", Language::Brainfuck, include_str!("../../../examples/hello.b")),
    ];
    for (text, language, program) in published {
        let case = printer(text, language).unwrap();
        assert_prints(&case, text);
        assert!(case.text.len() < program.trim_end().len(), "{}", case.text);
    }
}

#[test]
fn a_result_past_the_limit_is_refused() {
    assert_eq!(printer(&"~".repeat(1 << 20), Language::Semihash).err(), Some(too_large()));
    let falling = "ca".repeat(1 << 19);
    assert_eq!(printer(&falling, Language::PlusOrMinus).err(), Some(too_large()));
    assert_eq!(printer(&falling, Language::PlusOrMinus2).err(), Some(too_large()));
    let leaping = "a\u{80000}\u{100000}".repeat(100);
    assert_eq!(printer(&leaping, Language::Dollar).err(), Some(too_large()));
}
