//! What the solver calls as it works. This keeps it within its budget and its limits, and records its proof.

use std::cell::Cell;
use std::collections::HashSet;

use batsat::{Callbacks, ClauseKind, Lit};

use super::Instance;
use super::dimacs::write_clause;
use super::formula::{self, Literal};
use crate::Error;
use crate::control::Control;
use crate::random::mix;
use crate::tuning::sat::{
    CLAUSE_BYTES, DECISIONS_BETWEEN_CHECKS, LITERAL_BYTES, STEPS_PER_DECISION, VARIABLE_BYTES,
};

pub(super) struct Monitor<'a> {
    control: &'a dyn Control,
    /// The decisions so far, and the number at which to stop.
    decisions: Cell<u64>,
    last_decision: Cell<u64>,
    learned_literals: u64,
    /// About how many bytes are in use, and how many may be.
    bytes: usize,
    memory: usize,
    proof: Option<Drat>,
}

#[derive(Default)]
struct Drat {
    lines: String,
    /// A hash of each clause in it. The solver shortens some without a word, and those are never deleted.
    hashes: HashSet<u64>,
}

impl<'a> Monitor<'a> {
    pub fn new(instance: Instance<'a>) -> Self {
        let (decisions, last_decision, learned_literals, proof) = Default::default();
        let Instance { control, memory, .. } = instance;
        let bytes = formula::variables(instance) * VARIABLE_BYTES;
        Self { control, decisions, last_decision, learned_literals, bytes, memory, proof }
    }

    pub fn with_proof(self) -> Self {
        Self { proof: Some(Drat::default()), ..self }
    }

    pub fn decisions(&self) -> u64 {
        self.decisions.get()
    }

    /// The work beside propagation.
    pub fn steps(&self) -> u64 {
        STEPS_PER_DECISION * self.decisions() + self.learned_literals
    }

    /// Lets the solver make so many more decisions.
    pub fn allow(&mut self, decisions: u64) {
        self.last_decision.set(self.decisions().saturating_add(decisions));
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn set_memory(&mut self, memory: usize) {
        self.memory = memory;
    }

    pub fn reserve(&mut self, bytes: usize) {
        self.bytes += bytes;
    }

    /// Hears of a clause, and of the bytes of its text.
    pub fn note_clause(&mut self, literals: usize, written: usize) {
        self.reserve(clause_bytes(literals) + written);
    }

    /// Fails if the solver should give up.
    pub fn check(&self) -> Result<(), Error> {
        match self.bytes > self.memory {
            // Nothing tells how much more it would take.
            true => Err(Error::Memory { needed: 4 * self.bytes as u64 }),
            false => self.control.check(),
        }
    }

    /// The proof, with the empty clause at its end.
    pub fn finish_proof(&mut self) -> Option<String> {
        self.proof.take().map(|proof| proof.lines + "0\n")
    }
}

impl Callbacks for Monitor<'_> {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.learned_literals += clause.len() as u64;
        let written = self.proof.as_mut().map_or(0, |proof| {
            proof.hashes.insert(hash(clause));
            write_clause(&mut proof.lines, clause.iter().map(literal))
        });
        self.note_clause(clause.len(), written);
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.bytes = self.bytes.saturating_sub(clause_bytes(clause.len()));
        if let Some(proof) = &mut self.proof
            && proof.hashes.remove(&hash(clause))
        {
            proof.lines.push_str("d ");
            self.bytes += write_clause(&mut proof.lines, clause.iter().map(literal));
        }
    }

    /// It is called before each decision.
    fn stop(&self) -> bool {
        let decisions = self.decisions() + 1;
        self.decisions.set(decisions);
        if decisions.is_multiple_of(DECISIONS_BETWEEN_CHECKS) {
            self.control.add_work(DECISIONS_BETWEEN_CHECKS, 0);
            if self.check().is_err() {
                self.last_decision.set(0);
            }
        }
        decisions > self.last_decision.get()
    }
}

fn clause_bytes(literals: usize) -> usize {
    CLAUSE_BYTES + LITERAL_BYTES * literals
}

fn literal(lit: &Lit) -> Literal {
    Literal { variable: lit.var().idx() as usize, is_positive: lit.sign() }
}

/// It is the same for any order of the literals.
fn hash(clause: &[Lit]) -> u64 {
    clause.iter().fold(0, |sum, lit| sum.wrapping_add(mix(u64::from(lit.idx()) + 1)))
}
