//! Replaces the usual division loop with a quotient and a remainder.
//!
//! Such a loop comes back to its first cell only if its [needs](Division::needs) are met, and the
//! analysis cannot see past one that is still a loop. So all are replaced on trust, and the result
//! is analysed. If every need holds there, it does in the source too: the two programs agree up to
//! the first need that fails. A need that is not shown to hold is tested at run time.

mod shape;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use self::shape::Division;
use crate::analysis::{Domain, Facts, Observer, Value, Walker};
use crate::ir::{Arithmetic, Block, Condition, Kind, Program, Statement, fits};
use crate::opt::propagate::find_ifs;
use crate::source::Span;

/// After this many analyses that find new faults, the loops stay.
const MOST_ATTEMPTS: usize = 6;
/// The end of a program is written twice only if it has at most this many statements.
const LONGEST_COPIED_END: usize = 200;

pub fn run(program: &mut Program) {
    let mut sites = Sites { arithmetic: program.arithmetic, by_start: FxHashMap::default() };
    program.visit(&mut |statement| sites.look_at(statement));
    if sites.by_start.is_empty() {
        return;
    }
    let source = std::mem::take(&mut program.body);
    for _ in 0..MOST_ATTEMPTS {
        program.body = sites.rebuild(&source, true, false);
        // A loop that is really an `if` would cost the facts in front of it.
        find_ifs(program);
        let mut audit = Audit { sites: &mut sites, has_found_fault: false };
        Walker::run(program, 0, &mut audit);
        if !audit.has_found_fault {
            program.body = sites.rebuild(&source, true, true);
            return;
        }
        sites.by_start.retain(|_, site| !site.is_hopeless);
        sites.by_start.values_mut().for_each(|site| site.divisor = None);
    }
    program.body = source;
}

struct Sites {
    arithmetic: Arithmetic,
    /// By where the loop starts in the source.
    by_start: FxHashMap<u32, Site>,
}

struct Site {
    division: Division,
    /// The first statement that stands for the loop, in front of which the needs must hold.
    first: Statement,
    /// The needs that are tested at run time, by their position.
    tested: BTreeSet<usize>,
    /// Whether a need is known to fail.
    is_hopeless: bool,
    divisor: Option<Value>,
}

impl Site {
    /// Whether all is known to be in place, but the divisor may be the one that the loop cannot take.
    fn doubts_only_divisor(&self) -> bool {
        let is_on_divisor =
            |need: &usize| matches!(self.division.needs[*need], Condition::NonZero(_));
        !self.tested.is_empty() && self.tested.iter().all(is_on_divisor)
    }
}

impl Sites {
    fn look_at(&mut self, statement: &Statement) {
        if let Kind::Loop(repeated) = &statement.kind
            && let Some(division) = Division::find(repeated, self.arithmetic)
        {
            let span = statement.span.join(repeated.end);
            let first = division.stores(None, span, self.arithmetic).swap_remove(0);
            let tested = BTreeSet::new();
            let site = Site { division, first, tested, is_hopeless: false, divisor: None };
            self.by_start.insert(span.start, site);
        }
    }

    /// `is_last` says that the program ends with `block`.
    fn rebuild(&self, block: &[Statement], is_last: bool, uses_known_divisors: bool) -> Block {
        let mut output = Block::with_capacity(block.len());
        for (index, statement) in block.iter().enumerate() {
            let Kind::Loop(repeated) = &statement.kind else {
                output.push(statement.clone());
                continue;
            };
            let Some(site) = self.by_start.get(&statement.span.start) else {
                let body = self.rebuild(&repeated.body, false, uses_known_divisors);
                let test = repeated.condition.clone();
                output.push(Kind::repeat(test, body, repeated.end).at(statement.span));
                continue;
            };
            let divisor = site.divisor.filter(|_| uses_known_divisors).and_then(Value::as_constant);
            let mut stores = site.division.stores(divisor, site.first.span, self.arithmetic);
            let tests = site.tested.iter().map(|need| site.division.needs[*need].clone());
            let (guard, rest) = (Condition::all(tests), &block[index + 1..]);
            let nowhere = Span { end: statement.span.start, ..statement.span };
            if site.tested.is_empty() {
                output.append(&mut stores);
            } else if is_last && site.doubts_only_divisor() && fits(rest, LONGEST_COPIED_END) {
                // The loop may lose the pointer. If the ways never meet again, only that one does.
                stores.extend(self.rebuild(rest, true, uses_known_divisors));
                output.push(Kind::guess(guard, stores, block[index..].to_vec()).at(nowhere));
                break;
            } else {
                output.push(Kind::guess(guard, stores, vec![statement.clone()]).at(nowhere));
            }
        }
        output
    }
}

/// Checks the needs of each division that has been replaced.
struct Audit<'a> {
    sites: &'a mut Sites,
    has_found_fault: bool,
}

impl Observer<Value> for Audit<'_> {
    const LOOKS_AHEAD: bool = true;

    fn statement(&mut self, statement: &Statement, before: &Facts<Value>) {
        let site = self.sites.by_start.get_mut(&statement.span.start);
        let Some(site) = site.filter(|site| site.first == *statement) else { return };
        let divisor = before.get(site.division.divisor);
        site.divisor = Some(site.divisor.map_or(divisor, |earlier| earlier.join(divisor)));
        for (index, need) in site.division.needs.iter().enumerate() {
            let outcome = before.decide(need);
            if outcome != Some(true) && site.tested.insert(index) {
                site.is_hopeless |= outcome == Some(false);
                self.has_found_fault = true;
            }
        }
    }
}
