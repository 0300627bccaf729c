//! Beam search for a short way to print a text, in time that is linear in the text.
//!
//! A printer has a few cells or registers, and what they hold is its *contents*. To *fetch* a
//! symbol is to bring one of them to that value, ready to be printed. The cheapest fetch now is not
//! always the best. With cells that hold `a` and `f`, the first letter of `cacaca` is nearer to the
//! `a`. But to make it from the `f` leaves a cell for each letter, and the rest takes only moves.
//!
//! There are too many sequences of fetches to try them all. So after each symbol the search keeps
//! only the cheapest few, each with different contents. Those are the *beam*.

/// After this many symbols the search commits to its best sequence, which bounds the memory.
const SETTLED_EVERY: usize = 512;
/// The width of the beam is this divided by the length of the text, from 1 up to [`WIDEST_BEAM`].
const EFFORT: usize = 1 << 14;
const WIDEST_BEAM: usize = 48;

/// What the search needs to know about a target language.
pub trait Printer {
    type Symbol: Copy;
    /// What the cells or registers hold between two symbols.
    type Contents: Copy + Eq;
    /// The commands that make one symbol ready to be printed.
    type Fetch: Copy;

    /// Offers each way to fetch `symbol`, with the contents that it leaves and its cost. There is
    /// always at least one.
    fn offer_fetches(
        &self,
        contents: Self::Contents,
        symbol: Self::Symbol,
        offer: &mut impl FnMut(Self::Fetch, Self::Contents, u64),
    );
}

/// Where a sequence of fetches has led, and what it has cost in all.
struct BeamEntry<Contents> {
    contents: Contents,
    cost: u64,
}

/// The last fetch of a sequence.
#[derive(Clone, Copy)]
struct Decision<Fetch> {
    fetch: Fetch,
    /// The index, in the history, of the decision for the symbol before.
    previous: usize,
}

struct Candidate<P: Printer> {
    entry: BeamEntry<P::Contents>,
    decision: Decision<P::Fetch>,
}

/// Passes the cheapest fetches found to `take`, in order, and returns the contents that they leave.
pub fn search<P: Printer>(
    printer: &P,
    mut contents: P::Contents,
    text: &[P::Symbol],
    take: &mut impl FnMut(P::Fetch),
) -> P::Contents {
    let width = (EFFORT / text.len().max(1)).clamp(1, WIDEST_BEAM);
    let mut candidates: Vec<Candidate<P>> = Vec::new();
    for piece in text.chunks(SETTLED_EVERY) {
        let mut beam = vec![BeamEntry { contents, cost: 0 }];
        // The decisions of every beam so far. Those of the present one begin at `beam_start`.
        let mut history = Vec::new();
        let mut beam_start = 0;
        for symbol in piece {
            for (index, entry) in beam.drain(..).enumerate() {
                printer.offer_fetches(entry.contents, *symbol, &mut |fetch, contents, cost| {
                    candidates.push(Candidate {
                        entry: BeamEntry { contents, cost: entry.cost + cost },
                        decision: Decision { fetch, previous: beam_start + index },
                    });
                });
            }
            candidates.sort_by_key(|candidate| candidate.entry.cost);
            beam_start = history.len();
            for Candidate { entry, decision } in candidates.drain(..) {
                if beam.len() < width && beam.iter().all(|kept| kept.contents != entry.contents) {
                    beam.push(entry);
                    history.push(decision);
                }
            }
        }
        // The first entry is the cheapest. Its decisions are linked from the last to the first.
        contents = beam[0].contents;
        let mut backwards = Vec::with_capacity(piece.len());
        let mut index = beam_start;
        for _ in piece {
            backwards.push(history[index].fetch);
            index = history[index].previous;
        }
        backwards.into_iter().rev().for_each(&mut *take);
    }
    contents
}
