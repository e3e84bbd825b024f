//! A molecule as a file gives it, and the graph that it stands for.
//!
//! The graph is the *skeleton*: the atoms other than hydrogen, and an edge for each bond among them,
//! whatever its order. Or it is the *conjugated part* of that, whose perfect matchings are the Kekulé
//! structures. An atom's label is its number in the file.
//!
//! `mol`, `xyz` and `cc1` read molecules. `distances` finds bonds that a file does not list, `valence`
//! tells how many π bonds each atom has, and `conjugation` picks the conjugated part.

mod conjugation;
pub(crate) mod distances;
pub(crate) mod elements;
mod valence;

use tait_core::{Graph, Kind, Question, Solver};

use crate::arcs::{Arcs, Pair};
use crate::entry::check_order;
use crate::error::{Cause, Fault, malformed};
use crate::note::Remark;
use crate::source::Source;
use crate::syntax::{Parser, Reading};
use crate::{Entry, Format, Label, Labels};
use elements::Element;

pub(crate) struct Molecule {
    format: Format,
    /// The line on which it begins.
    line: u64,
    pub atoms: Vec<Atom>,
    bonds: Vec<Bond>,
}

pub(crate) struct Atom {
    pub number: u64,
    /// `None` for a symbol such as `R` or `*`.
    pub element: Option<Element>,
    pub charge: i8,
    pub is_radical: bool,
    pub line: u64,
}

struct Bond {
    /// The places of the atoms, from 0.
    ends: [usize; 2],
    order: BondOrder,
    line: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum BondOrder {
    Single,
    Double,
    Triple,
    Aromatic,
    /// The format has no orders.
    Unstated,
    /// A query, such as "single or double", or a bond that is not covalent.
    Other,
}

impl Atom {
    /// A neutral atom.
    pub fn new(number: u64, element: Option<Element>, line: u64) -> Self {
        Self { number, element, charge: 0, is_radical: false, line }
    }

    fn is_hydrogen(&self) -> bool {
        self.element == Some(Element::HYDROGEN)
    }
}

impl Molecule {
    /// No atoms yet, for a molecule that begins on this line.
    pub fn new(format: Format, line: u64) -> Self {
        Self { format, line, atoms: Vec::new(), bonds: Vec::new() }
    }

    pub fn push_atom(&mut self, atom: Atom) -> Result<(), Fault> {
        check_order(self.atoms.len() as u64 + 1).map_err(|cause| cause.on(atom.line))?;
        self.atoms.push(atom);
        Ok(())
    }

    /// Adds a bond between the atoms at two places, from 0. All atoms must have been added.
    pub fn push_bond(
        &mut self,
        ends: [usize; 2],
        order: BondOrder,
        line: u64,
    ) -> Result<(), Fault> {
        /// Far more than any molecule has. It keeps a damaged file from taking much memory.
        const MOST_BONDS_PER_ATOM: usize = 16;
        let atoms = self.atoms.len();
        if ends.iter().any(|&end| end >= atoms) {
            return Err(malformed!("a bond ends at none of the {atoms} atoms").on(line));
        } else if self.bonds.len() >= MOST_BONDS_PER_ATOM * atoms {
            return Err(malformed!("there are too many bonds for {atoms} atoms").on(line));
        }
        self.bonds.push(Bond { ends, order, line });
        Ok(())
    }

    /// The ends of each bond, in both directions.
    fn arcs(&self) -> impl Iterator<Item = [usize; 2]> {
        self.bonds.iter().flat_map(|&Bond { ends: [a, b], .. }| [[a, b], [b, a]])
    }

    fn hydrogens(&self) -> usize {
        self.atoms.iter().filter(|atom| atom.is_hydrogen()).count()
    }

    fn check_bonds_are_distinct(&self) -> Result<(), Fault> {
        let mut pairs = Vec::from_iter(
            self.bonds.iter().map(|&Bond { ends: [a, b], line, .. }| (a.min(b), a.max(b), line)),
        );
        pairs.retain(|&(a, b, _)| !self.atoms[a].is_hydrogen() && !self.atoms[b].is_hydrogen());
        pairs.sort_unstable();
        let twice = pairs.windows(2).find(|two| (two[0].0, two[0].1) == (two[1].0, two[1].1));
        match twice.map(|two| &two[1]).or(pairs.iter().find(|(a, b, _)| a == b)) {
            Some(&(.., line)) => {
                Err(malformed!("a bond is listed twice, or joins an atom to itself").on(line))
            }
            None => Ok(()),
        }
    }

    /// The graph of the atoms that are kept, and of the bonds among them.
    fn graph_of(&self, is_kept: &[bool]) -> Result<Entry, Fault> {
        let (mut labels, mut vertex_of) = (Vec::new(), Vec::new());
        for (atom, is_kept) in self.atoms.iter().zip(is_kept) {
            vertex_of.push(is_kept.then_some(labels.len() as u32));
            labels.extend(is_kept.then_some(Label::Number(atom.number.into())));
        }
        let pair = |&Bond { ends: [from, to], line, .. }| {
            Some(Pair { from: vertex_of[from]?, to: vertex_of[to]?, line })
        };
        let pairs = self.bonds.iter().filter_map(pair).collect();
        Arcs { vertices: labels.len(), labels: Labels::listed(labels), pairs, line: self.line }
            .once(self.format)
    }

    fn skeleton(&self) -> Result<Entry, Fault> {
        let entry = self.graph_of(&Vec::from_iter(self.atoms.iter().map(|a| !a.is_hydrogen())))?;
        let (hydrogens, atoms) = (self.hydrogens(), entry.graph.vertex_count());
        let part = valence::pi_bonds(self).and_then(|pi| conjugation::part(self, pi.counts));
        let remark = match part {
            Ok(part) if part.saturated + part.rigid == 0 => None,
            Ok(part) => {
                Some(Remark::NotConjugated { saturated: part.saturated, rigid: part.rigid, atoms })
            }
            // A cubic skeleton is a cage such as a fullerene, which needs no warning.
            Err(_) => (!entry.graph.is_cubic()).then_some(Remark::ConjugationUnknown),
        };
        let entry = entry.with_note((hydrogens > 0).then_some(Remark::HydrogensLeftOut(hydrogens)));
        let entry = if self.format == Format::Xyz { entry.with_degree_note() } else { entry };
        Ok(entry.with_note(remark))
    }

    fn conjugated_part(&self) -> Result<Entry, Fault> {
        let pi = valence::pi_bonds(self)?;
        let entry = self.graph_of(&conjugation::part(self, pi.counts)?.is_kept)?;
        let graph = &entry.graph;
        let is_hydrocarbon = (self.atoms.iter())
            .all(|atom| matches!(atom.element, Some(Element::HYDROGEN | Element::CARBON)));
        if pi.are_inferred {
            let is_odd = graph.vertex_count() % 2 == 1;
            if is_odd || graph.vertices().any(|vertex| graph.links(vertex).is_empty()) {
                let reason = "by the usual valences it is a radical or an ion";
                return Err(cannot_tell(reason).on(self.line));
            }
            // A hydrocarbon may well have no Kekulé structure, as triangulene has none. With other atoms,
            // it is far more likely that some of them have a charge.
            if !is_hydrocarbon && !has_perfect_matching(graph) {
                let reason = "the usual valences give it no Kekulé structure";
                return Err(cannot_tell(reason).on(self.line));
            }
        }
        let is_empty = graph.vertex_count() == 0;
        let may_be_ion = self.format != Format::Mol && !is_hydrocarbon;
        let entry = entry.with_note(may_be_ion.then_some(Remark::TakenAsNeutral));
        Ok(entry.with_note(is_empty.then_some(Remark::NothingConjugated)))
    }
}

/// Refuses a file that lists another number of atoms than it declares.
pub(crate) fn check_count(declared: usize, listed: usize) -> Result<(), Cause> {
    match declared == listed {
        true => Ok(()),
        false => Err(malformed!("{declared} atoms are declared, and {listed} are listed")),
    }
}

fn has_perfect_matching(graph: &Graph) -> bool {
    matches!(Solver::new().exists(graph, &Question::new(Kind::Matchings)), Ok(true))
}

/// The refusal of a molecule whose conjugated part is in doubt.
fn cannot_tell(reason: impl std::fmt::Display) -> Cause {
    Cause::Ambiguous(format!(
        "the file cannot tell which atoms have a double bond: {reason}; \
         save the molecule as MOL, with single and double bonds"
    ))
}

/// Reads the molecules of one input, one after another. Its methods are like those of a [`Parser`].
pub(crate) trait MoleculeParser: Send + 'static {
    fn read(&mut self, source: &mut Source) -> Result<Option<Molecule>, Fault>;

    fn recover(&mut self, source: &mut Source) -> Result<(), Fault>;
}

/// A parser that gives the graph of each molecule.
pub(crate) fn open(molecules: impl MoleculeParser) -> Result<Box<dyn Parser>, Fault> {
    Ok(Box::new(Graphs { molecules, is_conjugated: false }))
}

struct Graphs<P> {
    molecules: P,
    is_conjugated: bool,
}

impl<P: MoleculeParser> Parser for Graphs<P> {
    fn read(&mut self, source: &mut Source) -> Reading {
        let Some(molecule) = self.molecules.read(source)? else { return Ok(None) };
        molecule.check_bonds_are_distinct()?;
        if self.is_conjugated { molecule.conjugated_part() } else { molecule.skeleton() }.map(Some)
    }

    fn recover(&mut self, source: &mut Source) -> Result<(), Fault> {
        self.molecules.recover(source)
    }

    fn keep_conjugated_parts(&mut self) -> bool {
        self.is_conjugated = true;
        true
    }
}
