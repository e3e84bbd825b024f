//! The end of a first run, compiled to operations on 64-bit lanes.
//!
//! A lane holds two bits for each edge of the cut, in its low end, and one choice bit for each soft
//! vertex so far, from its top down. The colors are 1, 2 and 3, so the third color at a vertex is
//! the XOR of the other two, and 0 is a conflict.

use arrayvec::ArrayVec;

use crate::Edge;
use crate::method::FirstRun;
use crate::plan::Model;
use crate::solution::Marks;
use crate::tuning::search::SIEVE_SHARE;

/// XORs one edge's color into another's. The lane dies if that gives 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fold {
    /// Shifting right by this much brings the source to the target.
    pub shift: u64,
    /// The two bits of the target.
    pub target: u64,
}

impl Fold {
    /// The lower of two places is the target.
    pub fn new(a: u32, b: u32) -> Self {
        Self { shift: a.abs_diff(b).into(), target: 3 << a.min(b) }
    }
}

/// A soft vertex, and the rigid vertices that follow it.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    /// Where the color of the soft vertex's painted edge is.
    pub shift: u64,
    /// The bits that the soft vertex leaves alone.
    pub keep: u64,
    /// The bits that it sets, at `4 * choice + color`.
    pub paint: [u64; 8],
    /// Each rigid vertex narrows the cut by as many edges as it has folds, so 32 are enough.
    pub folds: ArrayVec<Fold, 32>,
}

impl Stage {
    /// The first new edge takes the place of the old one, at bit `first`.
    pub fn new(first: u32, second: u32, choice: u32) -> Self {
        /// The color of the first new edge: choice 0 gives it the smaller one.
        const FIRST: [u64; 8] = [0, 2, 1, 1, 0, 3, 3, 2];
        Self {
            shift: first.into(),
            keep: !(3 << first | 3 << second | 1 << choice),
            paint: std::array::from_fn(|row| {
                let (color, chosen) = (row as u64 % 4, row as u64 / 4);
                FIRST[row] << first | (FIRST[row] ^ color) << second | chosen << choice
            }),
            folds: ArrayVec::new(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Program {
    /// The first turn that runs in lanes.
    pub start: usize,
    pub stages: Vec<Stage>,
    /// The turn at which each stage begins, and last the number of turns.
    pub turn_of: Vec<usize>,
    /// The stage before which it pays to look for short closed Tait cycles.
    pub sieve: Option<usize>,
    /// The cut at `start`. Edge `i` of it is at bit `2 * i`.
    entry: Vec<Edge>,
    /// The bit at which each edge of the cut lies.
    place: Vec<u32>,
}

impl Program {
    /// The bit of the choice at a stage.
    pub fn choice_bit(stage: usize) -> usize {
        63 - stage
    }

    /// Compiles as many turns as fit, but none that paints one of the first `fixed` edges.
    pub fn compile(&mut self, run: &FirstRun, fixed: usize, wants_cycles: bool) {
        self.start = Self::earliest_start(run, fixed);
        let closed_later = run.turns[self.start..].iter().flat_map(|turn| turn.closed());
        self.place.clear();
        self.place.resize(run.edges.len(), u32::MAX);
        for &edge in &run.edges[..run.painted_before(self.start)] {
            self.place[edge] = 0;
        }
        self.entry.clear();
        let in_cut = closed_later.filter(|&&edge| self.place[edge] == 0);
        self.entry.extend(in_cut.take(run.cut_after(self.start)));
        // A bit for each place in use, at the place's own position.
        let mut taken = 0u64;
        for (place, &edge) in (0..).step_by(2).zip(&self.entry) {
            self.place[edge] = place;
            taken |= 3 << place;
        }
        self.stages.clear();
        self.turn_of.clear();
        // The colors at the last vertex XOR to 0 as all the others do, so it cannot fail.
        let checked = self.start..run.turns.len().saturating_sub(1);
        for (index, turn) in checked.map(|index| (index, &run.turns[index])) {
            let place = |edge: Edge| self.place[edge];
            match (turn.closed(), turn.opened(), self.stages.last_mut()) {
                (&[old], &[first, second], _) => {
                    let (kept, new) = (place(old), taken.trailing_ones());
                    (self.place[first], self.place[second]) = (kept, new);
                    taken |= 3 << new;
                    let choice = Self::choice_bit(self.stages.len()) as u32;
                    self.stages.push(Stage::new(kept, new, choice));
                    self.turn_of.push(index);
                }
                (&[a, b], &[third], Some(stage)) => {
                    let (a, b) = (place(a), place(b));
                    stage.folds.push(Fold::new(a, b));
                    self.place[third] = a.min(b);
                    taken &= !(3 << a.max(b));
                }
                (&[a, b, c], _, Some(stage)) => {
                    // These leave a ^ b, then a ^ c, then b ^ c.
                    let mut places = [a, b, c].map(place);
                    places.sort_unstable();
                    let [c, b, a] = places;
                    stage.folds.extend([Fold::new(a, b), Fold::new(a, c), Fold::new(b, c)]);
                    taken &= !(3 << a | 3 << b | 3 << c);
                }
                _ => unreachable!("lanes start at a soft vertex of a cubic graph's last component"),
            }
        }
        self.turn_of.push(run.turns.len());
        self.sieve = if wants_cycles { self.choose_sieve(run) } else { None };
    }

    fn earliest_start(run: &FirstRun, fixed: usize) -> usize {
        let (mut start, mut width, mut soft) = (run.turns.len(), 0, 0);
        for (index, turn) in run.turns.iter().enumerate().rev() {
            width = turn.cut.max(width);
            soft += u32::from(turn.is_soft());
            if turn.closed().is_empty() || (turn.painted as usize) < fixed || 2 * width + soft > 64
            {
                break;
            }
            start = if turn.is_soft() { index } else { start };
        }
        start
    }

    /// The last stage with so few partial colorings that testing them all costs next to nothing.
    fn choose_sieve(&self, run: &FirstRun) -> Option<usize> {
        let nodes = |turn: usize| Model::SEARCH.size(turn - self.start, run.cut_after(turn));
        let few = SIEVE_SHARE * nodes(run.turns.len());
        // With few vertices done, no cycle has closed yet.
        let late = |&stage: &usize| 2 * self.turn_of[stage] > run.turns.len();
        (0..self.stages.len()).rev().take_while(late).find(|&s| nodes(self.turn_of[s]) < few)
    }

    /// The lane of the partial coloring `top`.
    pub fn seed(&self, top: &Marks) -> u64 {
        self.entry.iter().rev().fold(0, |lane, &edge| lane << 2 | u64::from(top.get(edge)))
    }
}
