//! XYZ: the number of atoms, a line of comment, and then `SYMBOL X Y Z` for each atom, in ångströms.
//!
//! The file has no bonds, so they are found from the distances. A lone molecule may lack the first two
//! lines. `columns` finds the element and the position in rows that have more fields, and `cell` refuses
//! a periodic structure. In extended XYZ, both are declared in the comment.

mod cell;
mod columns;

use crate::Format;
use crate::entry::check_order;
use crate::error::{Fault, expected, malformed};
use crate::molecule::{self, Atom, Molecule, MoleculeParser, distances};
use crate::source::{Source, content_lines, numbers};
use crate::syntax::Syntax;
use columns::Columns;

pub(crate) const SYNTAX: Syntax =
    Syntax { format: Format::Xyz, recognises, open: |_| molecule::open(Xyz { is_first: true }) };

/// The rows from which a molecule is recognised.
const SAMPLE_ROWS: usize = 8;

fn recognises(sample: &str) -> bool {
    let mut lines = sample.trim_start().lines();
    let is_atom = |row: &&str| cell::row_numbers(row).is_none();
    let Some([count]) = lines.next().and_then(numbers) else {
        let rows = Vec::from_iter(content_lines(sample).take(SAMPLE_ROWS).filter(is_atom));
        return rows.len() > 1 && columns::look_like_atoms(&rows, None);
    };
    let comment = lines.next().unwrap_or_default();
    let rows = Vec::from_iter(lines.take(SAMPLE_ROWS.min(count as usize)).filter(is_atom));
    columns::properties(comment).is_some() || columns::look_like_atoms(&rows, Some(count))
}

/// The text of one molecule.
#[derive(Default)]
struct Frame {
    first_line: u64,
    comment: String,
    /// Each with its line.
    rows: Vec<(String, u64)>,
    /// The numbers of any rows that give the cell.
    vectors: Vec<f64>,
}

struct Xyz {
    is_first: bool,
}

impl MoleculeParser for Xyz {
    fn read(&mut self, source: &mut Source) -> Result<Option<Molecule>, Fault> {
        let is_first = std::mem::take(&mut self.is_first);
        let Some((text, line)) = source.content_line()? else { return Ok(None) };
        let frame = match numbers(&text) {
            Some([count]) => read_counted(source, count, line)?,
            None if is_first && columns::is_atom(&text) => read_uncounted(source, line)?,
            None => return Err(expected("the number of atoms", &text).on(line)),
        };
        frame.to_molecule().map(Some)
    }

    fn recover(&mut self, source: &mut Source) -> Result<(), Fault> {
        source.skip_to(|line| numbers::<1>(line).is_some())
    }
}

/// Reads on from the number of atoms, which is on `first_line`.
fn read_counted(source: &mut Source, count: u64, first_line: u64) -> Result<Frame, Fault> {
    let count = check_order(count).map_err(|cause| cause.on(first_line))?;
    let comment = source.text_line()?.map(|(text, _)| text.into_owned()).unwrap_or_default();
    let mut frame = Frame { first_line, comment, ..Frame::default() };
    let listed = frame.read_rows(source, count)?;
    molecule::check_count(count, listed).map_err(|cause| cause.on(first_line))?;
    frame.read_end(source, &format!("{count} atoms are declared, and more are listed"))?;
    Ok(frame)
}

/// Reads a molecule whose first atom, on `first_line`, has just been read.
fn read_uncounted(source: &mut Source, first_line: u64) -> Result<Frame, Fault> {
    source.unread_line();
    let mut frame = Frame { first_line, ..Frame::default() };
    frame.read_rows(source, tait_core::Graph::MAX_VERTICES + 1)?;
    let fault = "atoms follow a gap; begin each molecule with its number of atoms and a comment";
    frame.read_end(source, fault)?;
    Ok(frame)
}

impl Frame {
    /// Reads up to `most` rows, and returns how many. It stops before a line with under two fields.
    fn read_rows(&mut self, source: &mut Source, most: usize) -> Result<usize, Fault> {
        for count in 0..most {
            let Some((text, line)) = source.text_line()? else { return Ok(count) };
            if text.split_whitespace().nth(1).is_none() {
                source.unread_line();
                return Ok(count);
            }
            match cell::row_numbers(&text) {
                Some(numbers) => self.vectors.extend(numbers),
                None => self.rows.push((text.into_owned(), line)),
            }
        }
        Ok(most)
    }

    /// Reads the rows of a cell that follow. A further atom is the `fault`, as the molecule would lack it.
    fn read_end(&mut self, source: &mut Source, fault: &str) -> Result<(), Fault> {
        while let Some((text, line)) = source.content_line()? {
            if let Some(numbers) = cell::row_numbers(&text) {
                self.vectors.extend(numbers);
                continue;
            }
            let is_atom = columns::is_atom(&text);
            source.unread_line();
            return if is_atom { Err(malformed!("{fault}").on(line)) } else { Ok(()) };
        }
        Ok(())
    }

    fn to_molecule(&self) -> Result<Molecule, Fault> {
        let texts = Vec::from_iter(self.rows.iter().map(|(text, _)| text.as_str()));
        let columns =
            Columns::find(&self.comment, &texts).map_err(|cause| cause.on(self.first_line))?;
        let (mut molecule, mut positions) =
            (Molecule::new(Format::Xyz, self.first_line), Vec::new());
        for (number, (text, line)) in (1..).zip(&self.rows) {
            let (element, position) = (columns.read(text))
                .ok_or_else(|| expected("an element and three coordinates", text).on(*line))?;
            molecule.push_atom(Atom::new(number, Some(element), *line))?;
            positions.push(position);
        }
        distances::add_bonds(&mut molecule, &positions)?;
        cell::check(&self.comment, &self.vectors, &molecule, &positions)
            .map_err(|cause| cause.on(self.first_line + 1))?;
        distances::check_units(&molecule)?;
        Ok(molecule)
    }
}
