//! What the variables are called, and which names a user may choose.

use std::collections::{BTreeMap, BTreeSet};

use crate::ir::Place;
use crate::lift::DISCARDED;
use crate::options::Options;
use crate::source::visible;

/// There is no `l`, which looks like `1`.
const LETTERS: &str = "abcdefghijkmnopqrstuvwxyz";

/// How many letters at the end of the alphabet are tried first for a variable that is no cell.
const SPARE_LETTERS: usize = "xyz".len();

/// A list of names by cell has an entry for every cell, however few have variables.
const MOST_LISTED_CELLS: i32 = 10_000;

/// A list of names must serve every target, so all of these are refused for each. The last row must
/// hold the names from `templates/readable/` and `templates/runtime/` that a variable could hide.
const RESERVED: [(&str, &str); 7] = [
    (
        "a keyword in Python",
        "False None True and as assert async await break class continue def del elif else except \
         finally for from global if import in is lambda nonlocal not or pass raise return try \
         while with yield",
    ),
    (
        "a keyword in C",
        "alignas alignof asm auto bool case char const constexpr default do double enum extern \
         false float goto inline int long nullptr register restrict short signed sizeof static \
         static_assert struct switch thread_local true typedef typeof typeof_unqual union unsigned \
         void volatile",
    ),
    (
        "a keyword in C++",
        "and_eq bitand bitor catch char8_t char16_t char32_t co_await co_return co_yield compl concept \
         const_cast consteval constinit decltype delete dynamic_cast explicit export friend mutable \
         namespace new noexcept not_eq operator or_eq private protected public reinterpret_cast \
         requires static_cast template this throw typeid typename using wchar_t xor xor_eq",
    ),
    (
        "a keyword in Rust",
        "Self abstract become box crate dyn final fn gen impl let loop macro match mod move mut \
         override priv pub ref self super trait type unsafe unsized use virtual where",
    ),
    ("taken in Rust", "Err Ok Some"),
    ("a macro in C", "HELPERS WIN32 WIN64 WINNT i386 linux unix"),
    (
        "used by the generated code",
        "HINT INPUT INPUT_HAS_ENDED OUTPUT OUTPUT_IS_TERMINAL SOURCE State TAPE Tape UNREAD cell cell_at \
         check check_tape_size checked_sum divmod fail finish int64_t main pointer prepare \
         print_byte print_character print_number read_byte read_bytes read_character read_number run \
         state tape wait_for_ever write_bytes",
    ),
];

/// How the macros of `<stdint.h>` end.
const MACRO_ENDINGS: [&str; 3] = ["_MAX", "_MIN", "_WIDTH"];

/// Says what is wrong with the first name that cannot be used.
pub fn check(options: &Options) -> Result<(), String> {
    if !options.variables && !options.names.is_empty() {
        return Err("cells have names only with the option `variables`".into());
    }
    let mut seen = BTreeSet::new();
    for name in &options.names {
        let repeated = || (!seen.insert(name)).then_some("is given twice".into());
        if let Some(objection) = objection_to(name).or_else(repeated) {
            let name = visible(name);
            return Err(format!("`{name}` cannot name a cell: it {objection}"));
        }
    }
    Ok(())
}

fn objection_to(name: &str) -> Option<String> {
    let is_identifier = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|character| character.is_ascii_alphanumeric() || character == '_');
    if !is_identifier {
        return Some("must be an ASCII letter, then any letters, digits and `_`".into());
    }
    let is_part = name.strip_prefix("part_").is_some_and(|number| number.parse::<u64>().is_ok());
    let reason = match RESERVED.iter().find(|(_, words)| words.split(' ').any(|word| word == name))
    {
        Some((reason, _)) => reason,
        None if is_part => "used by the generated code",
        None if MACRO_ENDINGS.iter().any(|end| name.ends_with(end)) => "named like a macro in C",
        None => return None,
    };
    Some(format!("is {reason}; choose another name"))
}

/// The name of each variable in one program.
pub struct Names(BTreeMap<Place, String>);

impl Names {
    /// `given` are the user's names for cells 0, 1, 2 and so on.
    pub fn new(given: &[String], used: &BTreeSet<Place>) -> Self {
        let mut taken: BTreeSet<String> = given.iter().cloned().collect();
        // Takes the first of `choices` that is free, or else `last_resort` with enough `_` after
        // it.
        let mut first_free = |choices: &mut dyn Iterator<Item = String>, last_resort: String| {
            let lengthened =
                std::iter::successors(Some(last_resort), |name| Some(format!("{name}_")));
            choices.chain(lengthened).find(|name| taken.insert(name.clone())).unwrap_or_default()
        };
        let letters = || LETTERS.chars().map(String::from);
        let mut names = BTreeMap::new();
        for &place in used {
            let Place::Local(cell) = place else { continue };
            let name = match usize::try_from(cell) {
                Ok(index) if index < given.len() => given[index].clone(),
                Ok(index) => first_free(&mut letters().skip(index).take(1), format!("cell_{cell}")),
                Err(_) => first_free(&mut std::iter::empty(), format!("left_{}", -cell)),
            };
            names.insert(place, name);
        }
        // These have no number, so they take letters from the end of the alphabet.
        for &place in used.iter().filter(|place| **place != DISCARDED) {
            let Place::Temporary(number) = place else { continue };
            let mut choices = letters().skip(LETTERS.len() - SPARE_LETTERS).chain(letters().rev());
            names.insert(place, first_free(&mut choices, format!("value_{number}")));
        }
        Self(names)
    }

    pub fn of(&self, variable: Place) -> &str {
        &self.0[&variable]
    }

    /// From cell 0 on. A cell that the user has named keeps its name even if the code has lost it.
    pub fn of_cells(&self, given: &[String]) -> Vec<String> {
        let mut names = given.to_vec();
        for (place, name) in self.0.range(Place::Local(0)..Place::Local(MOST_LISTED_CELLS)) {
            if let Place::Local(cell) = *place {
                names.resize(names.len().max(cell as usize + 1), String::new());
                names[cell as usize] = name.clone();
            }
        }
        names
    }

    pub fn all(&self) -> Vec<String> {
        self.0.values().cloned().collect()
    }
}
