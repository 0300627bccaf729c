//! Scans and walks that are long enough for vectors and slices.

use fastrand::Rng;

use super::{BACKENDS, Backend, check, code};
use crate::front::Language;
use crate::opt::optimise;
use crate::options::CellBits;
use crate::testing::programs::{FERRIES, SHIFTS};
use crate::testing::{Case, Ending, effort, evaluate, targets};

const WIDTHS: [CellBits; 3] = [CellBits::Eight, CellBits::Sixteen, CellBits::ThirtyTwo];

/// The same program with left and right exchanged.
fn mirrored(text: &str) -> String {
    text.replace('<', "(").replace('>', "<").replace('(', ">")
}

/// How far the first round of a loop moves, if its inner loops do not.
fn stride(walk: &str) -> isize {
    walk.matches('>').count() as isize - walk.matches('<').count() as isize
}

#[test]
fn long_scans_stop_at_the_first_zero_on_their_way() {
    for cell_bits in WIDTHS {
        let mut text = String::new();
        for stride in [1, 2, 3, 4, 5, 9] {
            let (right, left) = (">".repeat(stride), "<".repeat(stride));
            // Lays a trail as long as the input says, with a cell whose low byte is zero, and scans
            // it both ways.
            let mark = if cell_bits == CellBits::Eight { "+".into() } else { "+".repeat(256) };
            text += &format!(
                ",[[[-{right}+{left}]{mark}{right}-]{left}[{left}]{right}[{right}]++{left}.[[-]{left}]{right}[{right}]{left}.,]{}",
                ">".repeat(900)
            );
        }
        let mut case =
            Case::new(Language::Brainfuck, &text, &Vec::from_iter((1..=70).chain([0])).repeat(6));
        case.options.cell_bits = cell_bits;
        BACKENDS.into_iter().for_each(|backend| assert!(check(&case, backend)));
    }
}

#[test]
fn a_search_stops_at_the_first_marker_on_its_way() {
    for cell_bits in WIDTHS {
        let mut text = String::new();
        for stride in [1, 2, 3, 9] {
            let (right, left) = (">".repeat(stride), "<".repeat(stride));
            // Puts a marker, a decoy beside its lane, and a count; ferries that away, and searches
            // back.
            let decoy = if stride > 1 { ">-<" } else { "" };
            let search = format!(
                "-{right}{decoy},[-[-{right}+{left}]{right}]+[-{left}+]{right}+++{left}.{right}.{}",
                right.repeat(200)
            );
            text += &format!("+[-{search},]{0}+[-{1},]{0}", ">".repeat(40_000), mirrored(&search));
        }
        let lengths = (0..140).step_by(9).flat_map(|length| [length, u8::from(length < 135)]);
        let mut case = Case::new(Language::Brainfuck, &text, &Vec::from_iter(lengths).repeat(8));
        case.options.cell_bits = cell_bits;
        BACKENDS.into_iter().for_each(|backend| assert!(check(&case, backend)));
    }
}

#[test]
fn a_search_for_a_marker_that_is_not_there_fails_at_the_limit() {
    for text in [",.[->+]", ",.[-<<<+]", ",.[--<<<<<<<<<++]"] {
        let case = Case::new(Language::Brainfuck, text, b"a");
        for backend in BACKENDS {
            let outcome = targets::run(backend, &code(&case, backend), &case.input);
            assert_eq!(
                (&outcome.output[..], outcome.ending),
                (&b"a"[..], Ending::Failed),
                "{text}"
            );
        }
    }
}

/// A walk to the right that adds, clears and moves cells of its own record and of the one before.
fn random_walk(rng: &mut Rng) -> String {
    let stride = rng.isize(1..5);
    let go = |from: isize, to: isize| (if to > from { ">" } else { "<" }).repeat(from.abs_diff(to));
    let mut work = String::new();
    for _ in 0..rng.usize(1..3) {
        let (cell, other) = (rng.isize(0..stride), rng.isize(-stride..stride));
        let change = match rng.u8(..4) {
            0 => ["+", "---"][rng.usize(..2)].into(),
            1 => ["[-]", "[-]++"][rng.usize(..2)].into(),
            _ if other == cell || other == 0 => "+".into(),
            _ => format!(
                "[-{}{}{}]",
                go(cell, other),
                ["+", "-", "+++"][rng.usize(..3)],
                go(other, cell)
            ),
        };
        work += &format!("{}{change}{}", go(0, cell), go(cell, 0));
    }
    format!("[{work}{}]", go(0, stride))
}

/// Runs each walk, both ways, on arrays that `array` makes up, and prints a checksum of the cells.
fn walks_case(
    walks: &[String],
    cell_bits: CellBits,
    mut array: impl FnMut(usize) -> Vec<u8>,
) -> Case {
    let (mut text, mut input) = (String::new(), Vec::new());
    for walk in walks {
        let rightward = if stride(walk) < 0 { mirrored(walk) } else { walk.clone() };
        let fill = format!("{}{}", ",>".repeat(100), "<".repeat(100));
        let checksum =
            format!("{}{}.{}", "<".repeat(110), "[->+++<]>".repeat(120), ">".repeat(300));
        let once = format!("{fill}{rightward}{checksum}");
        for round in [mirrored(&once), once] {
            text += &format!(",[[-]{round},]{}", ">".repeat(5000));
            for _ in 0..6 {
                input.push(1);
                input.extend(array(stride(&rightward) as usize));
            }
            input.push(0);
        }
    }
    let mut case = Case::new(Language::Brainfuck, &text, &input);
    (case.options.cell_bits, case.options.precompute) = (cell_bits, Some(0));
    case
}

/// Checks `case` in each target, whose code must hold the mark of the technique under test.
///
/// A literal interpreter would take ages over the checksum. esox's own goes round by round too.
fn check_with(case: &Case, marks: [&str; 3]) {
    let expected = evaluate(&optimise(case.program(), Some(0)), &case.input, 100_000_000);
    assert_eq!(expected.ending, Ending::Finished);
    for (backend, mark) in BACKENDS.into_iter().zip(marks) {
        let code = code(case, backend);
        assert!(code.contains(mark), "no {mark} in {code}");
        assert_eq!(targets::run(backend, &code, &case.input), expected, "{code}");
    }
}

#[test]
fn sweeps_do_what_their_rounds_would() {
    let mut rng = Rng::with_seed(4);
    for cell_bits in WIDTHS.repeat(effort() as usize) {
        let mut walks: Vec<String> = (0..5).map(|_| random_walk(&mut rng)).collect();
        walks.extend(SHIFTS[..3].iter().map(|walk| walk.to_string()));
        let case = walks_case(&walks, cell_bits, |stride| {
            let length = stride * rng.usize(..96 / stride);
            (0..100).map(|cell| if cell < length { rng.u8(1..) } else { 0 }).collect()
        });
        check_with(&case, ["SWEEP(1,", "is_long::<1>", "start = p"]);
    }
}

#[test]
fn ferries_arrive_whether_or_not_their_way_is_blank() {
    let mut rng = Rng::with_seed(5);
    for cell_bits in WIDTHS[..2].repeat(effort() as usize) {
        let walks: Vec<String> = FERRIES.iter().map(|walk| walk.to_string()).collect();
        let case = walks_case(&walks, cell_bits, |_| {
            let mut cells = vec![0; 100];
            (cells[0], cells[1]) = (rng.u8(..20), rng.u8(..3));
            for _ in 0..rng.usize(..3) {
                cells[rng.usize(1..40)] = rng.u8(1..4);
            }
            cells
        });
        check_with(&case, ["is_blank(p", "is_blank::<1>", ".count(0)"]);
    }
}

#[test]
fn what_is_carried_in_locals_ends_up_on_the_tape() {
    let mut rng = Rng::with_seed(6);
    let walks =
        ["[>[->>+<<]>]", "[>[->>++<<]+>]", "[>>[->>>+<<<]<[->+>>+<<<]>>]", "[>[[-]>>+<<]>]"];
    let case = walks_case(&walks.map(String::from), CellBits::Eight, |stride| {
        let length = stride * rng.usize(..90 / stride);
        (0..100).map(|cell| if cell < length { rng.u8(1..) } else { 0 }).collect()
    });
    check_with(&case, ["cell1 = cell3", "cell1 = cell3", "while t[p]"]);
}

#[test]
fn an_array_is_shifted_on_the_way_out() {
    let mut rng = Rng::with_seed(7);
    let (out, back) = (">".repeat(8), "<".repeat(8));
    let trip = |item: &str| format!("[{out}]{back}[{item}[-{out}+{back}]{}{back}]", mirrored(item));
    // The moves at the end are there to show which way the array lies.
    let walks = [trip(">") + &out + &out, trip("<<<") + &out + &out];
    let case = walks_case(&walks, CellBits::Eight, |_| {
        let length = rng.usize(..80);
        (0..100).map(|cell| if cell < length || cell % 8 > 0 { rng.u8(1..) } else { 0 }).collect()
    });
    check_with(&case, ["cell3 = 0;", "cell3 = W(0);", "start = p"]);
}

#[test]
fn a_ferry_with_a_known_count_draws_no_warning() {
    let (left, right) = ("<".repeat(30), ">".repeat(30));
    let wide = format!(",<-[[-{left}+{right}]+{left}-]>.");
    assert!(check(&Case::new(Language::Brainfuck, &wide, b"a"), Backend::C));
}

#[test]
fn a_counter_stays_in_locals_until_its_carry_goes_far() {
    let odometer = include_str!("../../../benches/programs/odometer.b");
    let mut case = Case::new(Language::Brainfuck, odometer, &[7, 11, 13]);
    case.options.precompute = Some(0);
    for backend in [Backend::C, Backend::Rust] {
        assert!(code(&case, backend).contains("cell0"), "no cell is in a local");
        assert!(check(&case, backend));
    }
}
