//! Random tables, which have none of the regularity that a program would give them.

use fastrand::Rng;

use super::assembler::{Label, PLAIN_LABELS};
use super::sketch::InputCase;
use super::table::{Texts, shortest};
use crate::convert::script::{Script, ScriptEnding};
use crate::convert::tests::runners::{Behaviour, DollarRunner, MOST_STEPS, RunEnd, WATCHED};
use crate::ir::Fault;
use crate::source::Span;
use crate::testing::seeds;

fn random_script(rng: &mut Rng, alphabet: &[char], may_not_finish: bool) -> Script<char> {
    let text = |rng: &mut Rng, longest| {
        (0..rng.usize(..=longest)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
    };
    let longest = if rng.u8(..20) == 0 { 40 } else { 4 };
    let start = text(rng, longest);
    match rng.u8(..8) {
        0 if may_not_finish => Script {
            start,
            cycle: Vec::new(),
            ending: ScriptEnding::Fails(Fault::new("", ""), Span::NOWHERE),
        },
        1 if may_not_finish => {
            Script { start, cycle: text(rng, 3), ending: ScriptEnding::Never(Span::NOWHERE) }
        }
        _ => Script { start, cycle: Vec::new(), ending: ScriptEnding::Finishes },
    }
}

fn behaviour_of(script: &Script<char>) -> Behaviour {
    let output = script.start.iter().chain(script.cycle.iter().cycle()).take(WATCHED);
    let end = match script.ending {
        ScriptEnding::Finishes => RunEnd::Finished,
        ScriptEnding::Fails(..) => RunEnd::Failed,
        ScriptEnding::Never(_) => RunEnd::StillRunning,
    };
    Behaviour { output: output.copied().map(u32::from).collect(), end }
}

#[test]
fn every_table_is_printed_within_26_labels() {
    let alphabets: [&[char]; 3] =
        [&['a', 'b'], &['\0', '\n', ' ', '0', 'z', '\x7f'], &['x', 'é', 'ж']];
    for mut rng in seeds(60) {
        let (alphabet, may_not_finish) = (alphabets[rng.usize(..alphabets.len())], rng.bool());
        let scripts: Vec<_> = (0..rng.usize(1..40))
            .map(|_| random_script(&mut rng, alphabet, may_not_finish))
            .collect();
        let mut keys = |most: usize| -> Vec<u8> {
            let count = rng.usize(1..=most);
            rng.choose_multiple(0..0x80, count)
        };
        let (firsts, seconds) = (keys(14), keys(7));
        let pairs = firsts.iter().flat_map(|first| seconds.iter().map(|second| [*first, *second]));
        let table: Vec<_> =
            pairs.map(|pair| (pair, &scripts[rng.usize(..scripts.len())])).collect();

        let mut texts = Texts::new();
        let case = |([first, second], script): &([u8; 2], &Script<char>)| InputCase {
            current: (*first).into(),
            other: (*second).into(),
            goal: texts.add(script),
        };
        let cases: Vec<_> = table.iter().map(case).collect();
        let code = shortest(&texts, &cases, PLAIN_LABELS - Label::SHARED, u64::MAX, &mut || {});
        let program = DollarRunner::new(&code.expect("every table has code").finish().unwrap());
        for (pair, script) in &table {
            assert_eq!(
                program.run(*pair, MOST_STEPS),
                behaviour_of(script),
                "{pair:?} of {table:?}"
            );
        }
    }
}
