//! Beam search for a short way to print a text, in time that is linear in the text.

/// The choices are settled after this many symbols, which bounds the memory.
const SETTLED_EVERY: usize = 512;
/// A text gets about this many states in all, or one a symbol if it is longer.
const EFFORT: usize = 1 << 14;
const WIDEST: usize = 48;

/// A machine that prints one symbol a step.
pub trait Printer {
    type Symbol: Copy;
    type State: Copy + Eq;
    type Step: Copy;

    /// Offers each way to print `symbol`, with the state that it leaves and its cost. There is
    /// always at least one.
    fn steps(
        &self,
        state: Self::State,
        symbol: Self::Symbol,
        offer: &mut impl FnMut(Self::Step, Self::State, u64),
    );
}

struct Candidate<P: Printer> {
    state: P::State,
    cost: u64,
    step: P::Step,
    /// Its place in the layer before.
    parent: usize,
}

/// Passes the cheapest steps found to `take`, in order, and returns the state that they leave.
pub fn search<P: Printer>(
    printer: &P,
    mut state: P::State,
    text: &[P::Symbol],
    take: &mut impl FnMut(P::Step),
) -> P::State {
    let width = (EFFORT / text.len().max(1)).clamp(1, WIDEST);
    let mut layer: Vec<Candidate<P>> = Vec::new();
    for piece in text.chunks(SETTLED_EVERY) {
        let mut beam = vec![(state, 0)];
        // Every kept step with the index of the one before it, layer after layer.
        let mut history: Vec<(P::Step, usize)> = Vec::new();
        let mut layer_start = 0;
        for symbol in piece {
            for (index, (state, cost)) in beam.drain(..).enumerate() {
                printer.steps(state, *symbol, &mut |step, state, extra| {
                    layer.push(Candidate {
                        state,
                        cost: cost + extra,
                        step,
                        parent: layer_start + index,
                    });
                });
            }
            layer.sort_by_key(|candidate| candidate.cost);
            layer_start = history.len();
            for candidate in layer.drain(..) {
                if beam.len() < width && beam.iter().all(|(kept, _)| *kept != candidate.state) {
                    beam.push((candidate.state, candidate.cost));
                    history.push((candidate.step, candidate.parent));
                }
            }
        }
        state = beam[0].0;
        let backwards =
            std::iter::successors(Some(history[layer_start]), |(_, parent)| Some(history[*parent]));
        let steps: Vec<_> = backwards.take(piece.len()).collect();
        steps.into_iter().rev().for_each(|(step, _)| take(step));
    }
    state
}
