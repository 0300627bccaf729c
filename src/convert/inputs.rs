//! The lines of input that a conversion is promised for: all, or those that `--for-inputs` matches.
//!
//! A `$+-?` program sees only the first two characters of a line, so it is enough to know how the
//! lines can start. An *opening* is such a start, of at most two bytes. The pattern `a|xyz` has the
//! opening `a`, which is a whole line, and the opening `xy`, which goes on. There are few enough
//! starts to try each one on the pattern's automaton.

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::util::primitives::StateID;
use regex_automata::util::{start, syntax};
use regex_automata::{Anchored, MatchKind};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

/// The most memory that a pattern's automaton may take.
const LARGEST_AUTOMATON: usize = 32 << 20;

/// The numbers of the characters that UTF-8 writes as one byte.
pub const ASCII: std::ops::Range<i64> = 0..0x80;

/// The first two characters of a line, if they are ASCII. A missing one is 0.
pub type Pair = [u8; 2];

/// At most two bytes, and fewer only if the line ends there.
type Prefix = SmallVec<[u8; 2]>;

/// How a matching line can start.
#[derive(Clone, Debug)]
struct Opening {
    bytes: Prefix,
    is_whole_line: bool,
    /// Whether a longer line that starts so can match.
    goes_on: bool,
}

impl Opening {
    fn pair(&self) -> Pair {
        [0, 1].map(|index| self.bytes.get(index).copied().unwrap_or(0))
    }
}

#[derive(Clone, Debug)]
pub struct Inputs {
    pattern: Option<String>,
    openings: Vec<Opening>,
}

impl Inputs {
    pub fn all() -> Self {
        let opening =
            |bytes: Prefix| Opening { goes_on: bytes.len() == 2, bytes, is_whole_line: true };
        Self { pattern: None, openings: prefixes().map(opening).collect() }
    }

    /// The error says what is wrong with the pattern.
    pub fn matching(pattern: &str) -> Result<Self, String> {
        let openings = Matcher::new(pattern)?.openings();
        if openings.is_empty() {
            return Err("the pattern of --for-inputs matches no line; \
                it must match a whole line, without its line end"
                .into());
        }
        Ok(Self { pattern: Some(pattern.into()), openings })
    }

    /// The lines of at most two ASCII characters, in order. They are all that `$+-?` sees whole.
    pub fn short_lines(&self) -> Vec<Pair> {
        let whole = self
            .openings
            .iter()
            .filter(|opening| opening.is_whole_line && opening.bytes.is_ascii());
        sorted(whole.map(Opening::pair).collect())
    }

    /// How the lines start, if that is always with ASCII and never with a CR, which may be a line end.
    pub fn plain_starts(&self) -> Option<Vec<Pair>> {
        let is_plain =
            |opening: &Opening| opening.bytes.is_ascii() && !opening.bytes.contains(&b'\r');
        let pairs = || sorted(self.openings.iter().map(Opening::pair).collect());
        self.openings.iter().all(is_plain).then(pairs)
    }

    /// The fewest bytes that a line has, counting no further than two.
    pub fn shortest_line(&self) -> usize {
        self.openings.iter().map(|opening| opening.bytes.len()).min().unwrap_or(0)
    }

    /// Whether some line has more than two bytes.
    pub fn has_long_lines(&self) -> bool {
        self.openings.iter().any(|opening| opening.goes_on)
    }

    /// Whether some line has a NUL among its first two bytes.
    pub fn has_nul(&self) -> bool {
        self.openings.iter().any(|opening| opening.bytes.contains(&0))
    }

    /// Words to put after "a line" in a note: none, if every line is meant.
    pub fn pattern_clause(&self) -> String {
        self.pattern.iter().map(|pattern| format!(" that matches `{pattern}`")).collect()
    }
}

fn sorted(mut pairs: Vec<Pair>) -> Vec<Pair> {
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

fn bytes_of_a_line() -> impl Iterator<Item = u8> {
    (0..=u8::MAX).filter(|byte| *byte != b'\n')
}

/// Every sequence of at most two bytes that a line can start with.
fn prefixes() -> impl Iterator<Item = Prefix> {
    let longer = bytes_of_a_line().flat_map(|first| {
        std::iter::once(smallvec![first])
            .chain(bytes_of_a_line().map(move |second| smallvec![first, second]))
    });
    std::iter::once(Prefix::new()).chain(longer)
}

/// A pattern as a deterministic automaton, which can be fed a line one byte at a time.
struct Matcher {
    automaton: dense::DFA<Vec<u32>>,
    start: StateID,
    /// Whether a match can be reached from a state, for those that have been asked about.
    can_match: FxHashMap<StateID, bool>,
}

impl Matcher {
    fn new(pattern: &str) -> Result<Self, String> {
        if let Err(error) = syntax::parse(pattern) {
            // The lines before the cause only quote the pattern.
            let error = error.to_string();
            let cause = error.rsplit("error: ").next().unwrap_or_default();
            return Err(format!(
                "the pattern of --for-inputs is not a regular expression: {cause}"
            ));
        }
        let config = dense::Config::new()
            .match_kind(MatchKind::All)
            .start_kind(StartKind::Anchored)
            .unicode_word_boundary(true)
            .dfa_size_limit(Some(LARGEST_AUTOMATON))
            .determinize_size_limit(Some(LARGEST_AUTOMATON));
        let expansion =
            regex_automata::nfa::thompson::Config::new().nfa_size_limit(Some(LARGEST_AUTOMATON));
        let too_complex =
            || "the pattern of --for-inputs is too large; repeat less, or use `*`".to_owned();
        let automaton = (dense::Builder::new().configure(config).thompson(expansion))
            .build(pattern)
            .map_err(|_| too_complex())?;
        let start = automaton.start_state(&start::Config::new().anchored(Anchored::Yes));
        Ok(Self {
            start: start.map_err(|_| too_complex())?,
            automaton,
            can_match: FxHashMap::default(),
        })
    }

    fn openings(mut self) -> Vec<Opening> {
        let openings = prefixes().map(|bytes| {
            let step = |state, byte: &u8| self.automaton.next_state(state, *byte);
            let state = bytes.iter().fold(self.start, step);
            let goes_on = bytes.len() == 2 && self.can_match_later(state);
            Opening { bytes, is_whole_line: self.matches_here(state), goes_on }
        });
        openings.filter(|opening| opening.is_whole_line || opening.goes_on).collect()
    }

    /// Whether the line may end in this state. The automaton gives up on `\b` beside a character
    /// that is not ASCII. Such a line counts as a match, which can only widen the promise.
    fn matches_here(&self, state: StateID) -> bool {
        let automaton = &self.automaton;
        automaton.is_quit_state(state) || automaton.is_match_state(automaton.next_eoi_state(state))
    }

    /// Whether one or more further bytes can lead from this state to a match.
    fn can_match_later(&mut self, from: StateID) -> bool {
        if let Some(known) = self.can_match.get(&from) {
            return *known;
        }
        let (mut pending, mut seen) = (vec![from], FxHashSet::default());
        let mut is_found = false;
        while !is_found && let Some(state) = pending.pop() {
            for next in bytes_of_a_line().map(|byte| self.automaton.next_state(state, byte)) {
                if seen.insert(next) {
                    is_found |= self.matches_here(next);
                    pending.push(next);
                }
            }
        }
        self.can_match.insert(from, is_found);
        is_found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn inputs(pattern: &str) -> Inputs {
        Inputs::matching(pattern).unwrap()
    }

    #[test]
    fn a_line_must_match_as_a_whole() {
        assert_eq!(inputs("a|ab|abc").short_lines(), [*b"a\0", *b"ab"]);
        assert_eq!(inputs("^x?$").short_lines(), [*b"\0\0", *b"x\0"]);
        assert_eq!(inputs(r"\bx+?\b").short_lines(), [*b"x\0", *b"xx"]);
        assert_eq!(Inputs::all().short_lines().len(), 127 * 127);
        assert_eq!(inputs(".*").short_lines().len(), 127 * 127);
    }

    #[test]
    fn a_long_line_counts_by_its_start() {
        let long = inputs("abc|x[yz].");
        assert_eq!(long.plain_starts().unwrap(), [*b"ab", *b"xy", *b"xz"]);
        assert!(long.has_long_lines() && long.short_lines().is_empty());
        assert!(!inputs("ab(\nc)?").has_long_lines());
        for unplain in [".", r"\d", "a\r", "é"] {
            assert_eq!(inputs(unplain).plain_starts(), None, "{unplain}");
        }
    }

    #[test]
    fn a_useless_pattern_is_an_error() {
        let error = |pattern| Inputs::matching(pattern).unwrap_err();
        assert!(error("[0-9").contains("unclosed character class"));
        assert!(error("a\nb").contains("matches no line"));
        assert!(error("abc^d").contains("matches no line"));
        assert!(error("((a{999}){999}){999}").contains("too large"));
    }
}
