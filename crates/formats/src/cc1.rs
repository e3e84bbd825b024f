//! Chem3D's Cartesian coordinates, in which libraries of fullerenes are kept.
//!
//! After the number of atoms, each has a row `SYMBOL NUMBER X Y Z TYPE NEIGHBOURS...`. The type, or it and
//! the neighbours, may be left out. Tinker's XYZ is the same, but for a title and the first two columns
//! swapped.

use std::collections::HashMap;

use crate::Format;
use crate::entry::check_order;
use crate::error::{Fault, expected, malformed};
use crate::molecule::distances::{self, Position, coordinate};
use crate::molecule::elements::Element;
use crate::molecule::{self, Atom, BondOrder, Molecule, MoleculeParser};
use crate::source::Source;
use crate::syntax::Syntax;

pub(crate) const SYNTAX: Syntax =
    Syntax { format: Format::Cc1, recognises, open: |_| molecule::open(Cc1) };

/// Unlike XYZ, it has its first atom right under the count, or else lists neighbours.
fn recognises(sample: &str) -> bool {
    let mut lines = sample.trim_start().lines().peekable();
    let count = lines.next().and_then(atom_count).unwrap_or(0);
    let has_box = lines.next_if(|line| is_box(line)).is_some();
    let has_point = lines.peek().is_some_and(|row| row.contains('.'));
    let rows: Option<Vec<Row>> = lines.take(count.min(8) as usize).map(Row::parse).collect();
    let are_atoms = |rows: Vec<Row>| {
        rows.iter().zip(1..).all(|(row, number)| row.number == number)
            && (!has_box || rows.iter().any(|row| row.rest.len() > 1))
    };
    count > 0 && has_point && rows.is_some_and(are_atoms)
}

fn atom_count(line: &str) -> Option<u64> {
    line.split_whitespace().next()?.parse().ok().filter(|_| Row::parse(line).is_none())
}

/// Tinker may give a periodic box. The bonds across it are listed like any other.
fn is_box(line: &str) -> bool {
    line.split_whitespace().map(|word| coordinate(word).is_some()).eq([true; 6])
}

struct Row {
    number: u64,
    element: Element,
    position: Position,
    /// The integers after the position.
    rest: Vec<u64>,
}

impl Row {
    fn parse(text: &str) -> Option<Self> {
        let mut words = text.split_whitespace();
        let (first, second) = (words.next()?, words.next()?);
        let (number, symbol) =
            if first.parse::<u64>().is_ok() { (first, second) } else { (second, first) };
        let element = Element::find(symbol).filter(|_| symbol.starts_with(char::is_alphabetic))?;
        let mut next = || coordinate(words.next()?);
        let position = [next()?, next()?, next()?];
        let rest = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
        Some(Self { number: number.parse().ok()?, element, position, rest })
    }
}

struct Cc1;

impl MoleculeParser for Cc1 {
    fn read(&mut self, source: &mut Source) -> Result<Option<Molecule>, Fault> {
        let Some((text, first_line)) = source.content_line()? else { return Ok(None) };
        let count = atom_count(&text)
            .ok_or_else(|| expected("the number of atoms", &text).on(first_line))?;
        let count = check_order(count).map_err(|cause| cause.on(first_line))?;
        let (mut molecule, mut rows) = (Molecule::new(Format::Cc1, first_line), Vec::new());
        while let Some((text, line)) = source.content_line()? {
            if rows.is_empty() && is_box(&text) {
                continue;
            }
            let Some(row) = Row::parse(&text) else {
                let fault =
                    expected("an element, its number and three coordinates", &text).on(line);
                source.unread_line();
                if rows.len() < count {
                    return Err(fault);
                }
                break;
            };
            molecule.push_atom(Atom::new(row.number, Some(row.element), line))?;
            rows.push(row);
        }
        molecule::check_count(count, rows.len()).map_err(|cause| cause.on(first_line))?;
        add_bonds(&mut molecule, &rows)?;
        Ok(Some(molecule))
    }

    fn recover(&mut self, source: &mut Source) -> Result<(), Fault> {
        source.skip_to(|line| atom_count(line).is_some())
    }
}

fn add_bonds(molecule: &mut Molecule, rows: &[Row]) -> Result<(), Fault> {
    let places: HashMap<u64, usize> = rows.iter().map(|row| row.number).zip(0..).collect();
    if let Some(place) = (0..rows.len()).find(|&place| places[&rows[place].number] != place) {
        let cause = malformed!("two atoms have the number {}", rows[place].number);
        return Err(cause.on(molecule.atoms[place].line));
    } else if rows.iter().all(|row| row.rest.len() < 2) {
        distances::add_bonds(molecule, &Vec::from_iter(rows.iter().map(|row| row.position)))?;
        return distances::check_units(molecule);
    }
    // A type that is taken for a neighbour is not listed back, which tells whether there are types.
    let bonds = listed_bonds(rows, &places, 0).or_else(|_| listed_bonds(rows, &places, 1));
    let bonds = bonds.map_err(|(place, other)| {
        let Atom { number, line, .. } = molecule.atoms[place];
        malformed!("atom {number} lists atom {other}, and is not listed by it").on(line)
    })?;
    bonds.into_iter().try_for_each(|ends| {
        molecule.push_bond(ends, BondOrder::Unstated, molecule.atoms[ends[0]].line)
    })
}

/// The bonds, if the neighbours begin after `skipped` integers. The error is the place of an atom, and
/// the number of a neighbour that does not list it.
fn listed_bonds(
    rows: &[Row],
    places: &HashMap<u64, usize>,
    skipped: usize,
) -> Result<Vec<[usize; 2]>, (usize, u64)> {
    // Some programs fill the rows up with zeros.
    let neighbours =
        |place: usize| rows[place].rest.iter().skip(skipped).filter(|&&other| other != 0);
    let mut arcs = Vec::new();
    for place in 0..rows.len() {
        for &number in neighbours(place) {
            let other = places.get(&number).filter(|&&other| other != place);
            arcs.push([place, *other.ok_or((place, number))?]);
        }
    }
    arcs.sort_unstable();
    match arcs.iter().find(|&&[a, b]| arcs.binary_search(&[b, a]).is_err()) {
        Some(&[place, other]) => Err((place, rows[other].number)),
        None => Ok(arcs.into_iter().filter(|[a, b]| a < b).collect()),
    }
}
