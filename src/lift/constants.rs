//! Uses the two kinds of constant that belong to brainfuck, and not to the author's data.
//!
//! - Zero. brainfuck can only add, so `t += a` is how it says `t = a`.
//! - The count of a loop that multiplies. `++++++[>++++++++<-]` is how it says 48.
//!
//! A variable that is zero is also set so in front of the loop or the `if` that uses it. The store
//! that really cleared it is then unused, and `product = 0` stands where a reader looks for it.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::{Footprint, is_variable};
use crate::analysis::{Domain, Facts, Observer, Value, Walker};
use crate::ir::{Arithmetic, Block, Condition, Expr, If, Kind, Place, Program, Statement};
use crate::opt::multiply::products;
use crate::source::Span;

type Constants = BTreeMap<Place, i64>;

pub fn run(program: &mut Program) {
    let (arithmetic, by_address) = (program.arithmetic, FxHashMap::default());
    let mut constants = KnownConstants {
        arithmetic,
        by_address,
        built: Vec::new(),
        nothing_known: Constants::new(),
    };
    Walker::run(program, 0, &mut constants);
    program.body = constants.block(&program.body);
}

struct KnownConstants {
    arithmetic: Arithmetic,
    /// What is known in front of each statement, of the places that it uses.
    by_address: FxHashMap<*const Statement, Constants>,
    /// What the loop that is being walked leaves behind, if it builds constants.
    built: Vec<(Place, Value)>,
    /// The answer for a statement that the walk has not come to.
    nothing_known: Constants,
}

impl Observer<Value> for KnownConstants {
    const LOOKS_AHEAD: bool = true;

    fn statement(&mut self, statement: &Statement, before: &Facts<Value>) {
        let places = Footprint::of_one(statement).into_iter().flat_map(|footprint| footprint.used);
        let known: Constants =
            places.filter_map(|place| Some((place, before.get(place).as_constant()?))).collect();
        if matches!(statement.kind, Kind::Loop(_)) {
            let stores = self.stores_of_loop(statement, &known).into_iter().flatten();
            self.built = stores
                .map(|(place, value)| (place, before.evaluate(&value, Some(place))))
                .collect();
        }
        let agreed = self.by_address.entry(statement).or_insert_with(|| known.clone());
        agreed.retain(|place, value| known.get(place) == Some(value));
    }

    /// The author's own tests stay even where constants settle them. Only a loop that multiplies is
    /// taken at its word.
    fn doubts(&self, statement: &Statement) -> bool {
        let Kind::Loop(repeated) = &statement.kind else { return true };
        products(repeated, statement.span, self.arithmetic).is_none()
    }

    /// Tells the walk what a multiplying loop has built, since the next often starts from that
    /// constant.
    fn refine(&mut self, statement: &Statement, mut after: Facts<Value>) -> Option<Facts<Value>> {
        if matches!(statement.kind, Kind::Loop(_)) && !self.doubts(statement) {
            self.built.drain(..).for_each(|(place, value)| after.set(place, value));
        }
        Some(after)
    }
}

impl KnownConstants {
    fn known(&self, statement: &Statement) -> &Constants {
        self.by_address.get(&std::ptr::from_ref(statement)).unwrap_or(&self.nothing_known)
    }

    /// What a loop such as `-[--->+<]` stores, if its count is known and it ends.
    fn stores_of_loop(
        &self,
        statement: &Statement,
        known: &Constants,
    ) -> Option<Vec<(Place, Expr)>> {
        let Kind::Loop(repeated) = &statement.kind else { return None };
        let counter = repeated.condition.non_zero_place()?;
        let count = Expr::constant(*known.get(&counter)?);
        let counted = |value: &Expr| {
            self.arithmetic.substitute(value, |place| (place == counter).then(|| count.clone()))
        };
        let mut all = Vec::new();
        for Statement { kind, .. } in products(repeated, statement.span, self.arithmetic)? {
            let may_hang =
                |test: &Condition| test.map(counted).outcome(self.arithmetic) != Some(false);
            if kind.condition().is_some_and(may_hang) {
                return None;
            }
            let stores = kind.stores().into_iter().flatten();
            all.extend(stores.map(|(place, value)| (place, counted(&value))));
        }
        Some(all)
    }

    /// `block` with the constants put in.
    fn block(&self, block: &[Statement]) -> Block {
        let mut output = Block::with_capacity(block.len());
        // Stores of zero to variables that are zero already. They stay only where one is wanted.
        let mut idle = Block::new();
        for statement in block {
            let known = self.known(statement);
            let of_loop = || self.stores_of_loop(statement, known);
            if let Some(stores) = statement.kind.stores().or_else(of_loop) {
                let span = match &statement.kind {
                    Kind::Loop(repeated) => statement.span.join(repeated.end),
                    _ => statement.span,
                };
                for kind in self.simplified(stores, known) {
                    match kind {
                        Kind::Set { place, value: 0 } if known.get(&place) == Some(&0) => {
                            idle.push(kind.at(span))
                        }
                        _ => output.push(kind.at(span)),
                    }
                }
                continue;
            }
            if statement.kind.condition().is_some() {
                set_zeros(known, &idle, &mut output);
            }
            idle.clear();
            output.push(self.other_than_store(statement, known).at(statement.span));
        }
        output
    }

    fn other_than_store(&self, statement: &Statement, known: &Constants) -> Kind {
        match &statement.kind {
            Kind::If(branch) => Kind::If(Box::new(If {
                condition: branch.condition.clone(),
                then: self.block(&branch.then),
                otherwise: self.block(&branch.otherwise),
                is_guess: branch.is_guess,
            })),
            Kind::Loop(repeated) => {
                Kind::repeat(repeated.condition.clone(), self.block(&repeated.body), repeated.end)
            }
            Kind::Print(encoding, value) => {
                Kind::print(*encoding, self.with_constants(value, known, &[]))
            }
            other => other.clone(),
        }
    }

    /// One statement for each store. They can run one after another, because several come only from
    /// a counting loop, whose counter is stored last.
    fn simplified(&self, stores: Vec<(Place, Expr)>, known: &Constants) -> Vec<Kind> {
        // A place that is multiplied, like `a` in `b += 8 * a`, was the count of a loop.
        let terms = stores.iter().flat_map(|(_, value)| value.terms());
        let multiples = terms.filter(|term| !matches!(term.coefficient, 1 | -1));
        let counts: Vec<Place> = multiples.filter_map(|term| term.place()).collect();
        let simplify = |(place, value): &(Place, Expr)| {
            // Taking 1 from a flag that is 1 is a way to clear it.
            let clears = value.as_offset_place() == Some(*place)
                && known.get(place).is_some_and(|held| {
                    self.arithmetic.sum(*held, value.constant_part()) == Some(0)
                });
            let value =
                if clears { Expr::default() } else { self.with_constants(value, known, &counts) };
            Kind::assign([(*place, value)])
        };
        stores.iter().filter_map(simplify).collect()
    }

    /// `value` with the zeros put in, and those of `counts` that are known.
    fn with_constants(&self, value: &Expr, known: &Constants, counts: &[Place]) -> Expr {
        self.arithmetic.substitute(value, |place| {
            let constant = known.get(&place).filter(|held| **held == 0 || counts.contains(&place));
            constant.copied().map(Expr::constant)
        })
    }
}

/// Makes sure that the stores at the end of `output` set each variable to zero that is `known` to
/// be zero. A store that has to be added takes the source of an `idle` one, if there is any.
fn set_zeros(known: &Constants, idle: &[Statement], output: &mut Block) {
    let zeros = known.iter().filter(|(place, value)| **value == 0 && is_variable(**place));
    for (&place, _) in zeros {
        let zero = Kind::Set { place, value: 0 };
        let mut stores = output.iter().rev().take_while(|statement| statement.kind.is_store());
        let last = stores.find(|statement| {
            statement.kind.single_store().is_some_and(|(target, _)| target == place)
        });
        if last.is_none_or(|last| last.kind != zero) {
            let own = idle.iter().rfind(|statement| statement.kind == zero);
            output.push(zero.at(own.map_or(Span::NOWHERE, |own| own.span)));
        }
    }
}

/// Drops each store of zero to a place in `zeros`, which have been set so already. In
/// `f = 0; if a { f = 0; if b { f = 1 } }` both stores are used, but the first is enough.
pub fn drop_repeated_zeros(block: &mut Block, mut zeros: BTreeSet<Place>) {
    block.retain_mut(|statement| {
        match &mut statement.kind {
            Kind::Set { place, value: 0 } => return zeros.insert(*place),
            Kind::If(branch) => {
                drop_repeated_zeros(&mut branch.then, zeros.clone());
                drop_repeated_zeros(&mut branch.otherwise, std::mem::take(&mut zeros));
            }
            Kind::Loop(repeated) => {
                zeros.clear();
                drop_repeated_zeros(&mut repeated.body, BTreeSet::new());
            }
            kind if kind.moves_pointer() => zeros.clear(),
            kind => kind.each_write(&mut |place| _ = zeros.remove(&place)),
        }
        true
    });
}
