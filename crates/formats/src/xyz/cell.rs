//! Refusing a periodic structure, whose bonds across the faces of its cell would be lost.
//!
//! A cell is three lengths, those and three angles, or three vectors. Programs declare it each in their
//! own way:
//!
//! | program | how |
//! | --- | --- |
//! | ASE, OVITO, QUIP | the comment `Lattice="4.3 0 0 0 4.9 0 0 0 20" pbc="T T F"` |
//! | sisl | the comment `cell= 4.3 0 0 0 4.9 0 0 0 20  nsc= 3 3 1` |
//! | i-PI | the comment `# CELL(abcABC): 4.3 4.9 20 90 90 90` |
//! | Gaussian, MOPAC, AMS, Open Babel | a row `Tv`, `VEC1` or `Vector1` for each vector |
//!
//! A molecule that is too far from its copies for a bond is the same with or without its cell, and is read.
//! Numbers in a comment that has no word for a cell may be anything. They are taken for a cell only if
//! the copies then have bonds to one another, and do not overlap.

use crate::error::{Cause, malformed};
use crate::molecule::Molecule;
use crate::molecule::distances::{Position, are_bonded_to_copies, coordinate, longest_bond};

/// The three vectors of a cell.
type Cell = [Position; 3];

/// Open Babel writes this for a molecule that has no cell.
const UNIT_CUBE: [f64; 9] = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
/// The numbers without a word are looked for in this many words of a comment.
const MOST_WORDS: usize = 48;

/// The numbers of a row that belongs to the cell, and is no atom. An origin has none that matter.
pub(super) fn row_numbers(row: &str) -> Option<Vec<f64>> {
    let mut words = row.split_whitespace();
    let key = words.next().filter(|key| key.starts_with(['T', 't', 'V', 'v', 'O', 'o']))?;
    match key.to_lowercase().trim_end_matches(['1', '2', '3', ':']) {
        "tv" | "vec" | "vector" => Some(words.map_while(coordinate).collect()),
        "offset" => Some(Vec::new()),
        _ => None,
    }
}

/// Refuses a molecule that may have a bond across its cell. `vectors` are the numbers of its own rows.
pub(super) fn check(
    comment: &str,
    vectors: &[f64],
    molecule: &Molecule,
    positions: &[Position],
) -> Result<(), Cause> {
    let comment = comment.to_lowercase();
    let words = comment.split(|c: char| c.is_whitespace() || "=:,;\"'()[]{}#".contains(c));
    // These stand between the numbers, as in `a=4.3 b=4.9 c=20` or `4.3 x 4.9 x 20`.
    let is_filler = |word: &&str| ["", "a", "b", "c", "alpha", "beta", "gamma", "x"].contains(word);
    let words = Vec::from_iter(words.filter(|word| !is_filler(word)));
    let pbc = says_periodic(&words);
    // sisl gives the number of copies in each direction. In extended XYZ, only `pbc` counts.
    let has_no_copies =
        !words.contains(&"lattice") && words.windows(4).any(|four| four == ["nsc", "1", "1", "1"]);
    if pbc == Some(false) || has_no_copies || vectors == UNIT_CUBE {
        return Ok(());
    }
    let mut declared = declared_cells(&words, comment.contains("lattice="));
    declared.extend((!vectors.is_empty()).then(|| vectors.to_vec()));
    let is_in_bohrs =
        words.iter().any(|word| word.contains("bohr") || ["atomic_unit", "celldm"].contains(word));
    let longest = longest_bond(molecule);
    let leaves_gaps = |numbers: &Vec<f64>| {
        let gaps =
            Vec::from_iter(cells(numbers).into_iter().flat_map(|cell| gaps(cell, positions)));
        !numbers.is_empty() && numbers.iter().all(|&number| number == 0.0)
            || !is_in_bohrs && !gaps.is_empty() && gaps.iter().all(|&gap| gap > longest)
    };
    let is_crystal = |cell: Cell| {
        gaps(cell, positions).iter().any(|&gap| gap <= longest)
            && are_bonded_to_copies(molecule, positions, &translations(cell))
    };
    let is_torn = match declared.is_empty() {
        true => pbc.is_some() || possible_cells(&words).into_iter().any(is_crystal),
        false => !declared.iter().all(leaves_gaps),
    };
    match is_torn {
        true => Err(malformed!("the cell is periodic; save the structure with its bonds, as MOL")),
        false => Ok(()),
    }
}

/// What `pbc` says, with a truth value for each direction. Jmol writes just `%PBC`.
fn says_periodic(words: &[&str]) -> Option<bool> {
    let truth = |word: &&str| match *word {
        "t" | "true" | "1" => Some(true),
        "f" | "false" | "0" => Some(false),
        _ => None,
    };
    let values = words.iter().skip_while(|&&word| word != "pbc").skip(1).take(3);
    values.map_while(truth).reduce(|a, b| a || b).or(words.contains(&"%pbc").then_some(true))
}

/// The numbers after each word for a cell. One other word, such as a unit, may come before them. In
/// extended XYZ, `Lattice` is a cell even if its numbers are damaged.
fn declared_cells(words: &[&str], is_extended: bool) -> Vec<Vec<f64>> {
    let declared = |(place, &word): (usize, &&str)| {
        let mut after = words[place + 1..].iter().map(|word| coordinate(word)).peekable();
        after.next_if(Option::is_none);
        let numbers = Vec::from_iter(after.take(10).map_while(|number| number));
        match word {
            "lattice" if numbers.len() >= 3 || is_extended => Some(numbers),
            "cell" | "celldm" | "box" if numbers.len() >= 3 => Some(numbers),
            _ => None,
        }
    };
    words.iter().enumerate().filter_map(declared).collect()
}

/// The cells that three numbers alone, or any six or nine in a row, would be.
fn possible_cells(words: &[&str]) -> Vec<Cell> {
    let numbers = Vec::from_iter(words.iter().take(MOST_WORDS).map(|word| coordinate(word)));
    let mut possible = Vec::new();
    for run in numbers.split(Option::is_none) {
        let run = Vec::from_iter(run.iter().flatten().copied());
        let has_angles = |six: &&[f64]| six[3..].iter().all(|angle| (20.0..160.0).contains(angle));
        let three = Some(&run[..]).filter(|run| run.len() == 3);
        let lists = run.windows(9).chain(run.windows(6).filter(has_angles)).chain(three);
        possible.extend(lists.flat_map(cells));
    }
    possible
}

/// From a cell to half of the 26 around it. The others are their opposites.
fn translations(cell: Cell) -> Vec<Position> {
    let translation = |code: i32| {
        let steps = [code % 3, code / 3 % 3, code / 9].map(|digit| f64::from(digit - 1));
        [0, 1, 2].map(|axis| (0..3).map(|vector| steps[vector] * cell[vector][axis]).sum())
    };
    (0..13).map(translation).collect()
}

/// The cells that some numbers may stand for. Nine may have the vectors as their rows or their columns.
fn cells(numbers: &[f64]) -> Vec<Cell> {
    match *numbers {
        [a, b, c] => vec![[[a, 0.0, 0.0], [0.0, b, 0.0], [0.0, 0.0, c]]],
        [a, b, c, alpha, beta, gamma] => {
            let [alpha, beta, gamma] = [alpha, beta, gamma].map(f64::to_radians);
            let (x, y) = (beta.cos(), (alpha.cos() - beta.cos() * gamma.cos()) / gamma.sin());
            let third = [x, y, (1.0 - x * x - y * y).sqrt()].map(|part| c * part);
            vec![[[a, 0.0, 0.0], [b * gamma.cos(), b * gamma.sin(), 0.0], third]]
        }
        [a, b, c, d, e, f, g, h, i] => {
            vec![[[a, b, c], [d, e, f], [g, h, i]], [[a, d, g], [b, e, h], [c, f, i]]]
        }
        _ => Vec::new(),
    }
}

/// For each pair of opposite faces, the width of the empty layer between the atoms and their next copy.
/// It is negative if they overlap, and no number if the cell is flat.
fn gaps(cell: Cell, atoms: &[Position]) -> [f64; 3] {
    let dot = |a: Position, b: Position| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    [0, 1, 2].map(|axis| {
        let [u, v] = [cell[(axis + 1) % 3], cell[(axis + 2) % 3]];
        let normal =
            [0, 1, 2].map(|i| u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);
        let heights = atoms.iter().map(|&atom| dot(atom, normal));
        let extent = heights.clone().fold(f64::MIN, f64::max) - heights.fold(f64::MAX, f64::min);
        (dot(cell[axis], normal).abs() - extent) / dot(normal, normal).sqrt()
    })
}
