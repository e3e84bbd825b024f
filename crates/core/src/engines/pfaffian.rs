//! The `pfaffian` engine: the perfect matchings of a planar graph, at any width.
//!
//! Direct the edges, and let entry (u, v) of a matrix be 1 for an edge from u to v and -1 for one from v
//! to u. Its Pfaffian has a term of 1 or -1 for each perfect matching. Kasteleyn showed that they all
//! have the same sign if, around each face but one, an odd number of edges run clockwise. So the square
//! a b c d gets the edges a→b, b→c, c→d and a→d, and the Pfaffian ab·cd + ad·bc = 2.
//!
//! `elimination.rs` finds the Pfaffian modulo a few primes at once, and the Chinese remainder theorem
//! gives the number itself.

mod elimination;
mod modulus;

use std::sync::atomic::{AtomicUsize, Ordering};

use num_bigint::BigUint;

use super::sweep::Context;
use crate::graph::Faces;
use crate::question::Pin;
use crate::{Count, Error, Graph};
use elimination::Elimination;
use modulus::{Modulus, PRIME_BITS};

/// This many primes share one elimination, and with it the work on the pattern of the matrix.
const PRIMES_AT_ONCE: usize = 4;

/// The entries of each row that are not 0, in the order of their columns.
type Matrix = Vec<Vec<(u32, i8)>>;

/// What a perfect matching with these pins has left to match, without loops. `None` if two edges that
/// it must use meet.
pub(crate) fn open_part(graph: &Graph, pins: &[Pin]) -> Option<Graph> {
    let with_mark = |mark| pins.iter().filter(move |pin| pin.1 == mark).map(|pin| pin.0);
    let matched = Vec::from_iter(with_mark(1).flat_map(|edge| graph.ends(edge)));
    let loops = graph.edges().filter(|&edge| matches!(graph.ends(edge), [u, v] if u == v));
    let rest = graph.without(&matched, &Vec::from_iter(with_mark(0).chain(loops))).ok()?.graph;
    (rest.vertex_count() + matched.len() == graph.vertex_count()).then_some(rest)
}

/// The perfect matchings that agree with the pins, and the number of products that were taken.
pub(crate) fn count(context: &Context, pins: &[Pin]) -> Result<(Count, u64), Error> {
    let Some(graph) = open_part(context.graph, pins) else { return Ok((Count::ZERO, 0)) };
    let faces = graph.faces().ok_or(Error::Inconsistent("a Pfaffian needs a planar graph"))?;
    let (matrix, control) = (kasteleyn_matrix(&graph, &faces), context.control);
    // One prime more than the bound needs makes the result a check of itself.
    let bits = most_bits(&matrix);
    let batches = (bits / PRIME_BITS + 2).div_ceil(PRIMES_AT_ONCE);
    let primes: Vec<_> = Modulus::large_primes().take(batches * PRIMES_AT_ONCE).collect();
    let (share, done) = (context.share(0, control.threads().min(batches)), AtomicUsize::new(0));
    let results = control.try_map(batches, |batch| {
        let result = residues(&share, &matrix, primes.as_chunks::<PRIMES_AT_ONCE>().0[batch])?;
        control.report((done.fetch_add(1, Ordering::Relaxed) + 1) as f64 / batches as f64);
        Ok(result)
    })?;
    let all = results.iter().flat_map(|(residues, _)| residues);
    let matchings = least_magnitude(primes.iter().zip(all.copied()));
    match matchings.bits() <= bits as u64 {
        true => Ok((matchings.into(), results.iter().map(|(_, steps)| steps).sum())),
        false => Err(Error::Inconsistent("the residues of a Pfaffian do not agree")),
    }
}

/// The Pfaffian modulo each prime, and the work that this took.
fn residues<const N: usize>(
    context: &Context,
    matrix: &Matrix,
    primes: [Modulus; N],
) -> Result<([u64; N], u64), Error> {
    let mut together = Elimination::new(matrix, primes);
    if let Some(residues) = together.pfaffian(context)? {
        return Ok((residues, together.steps));
    }
    let (mut residues, mut steps) = ([0; N], together.steps);
    drop(together);
    for (residue, prime) in residues.iter_mut().zip(primes) {
        let mut alone = Elimination::new(matrix, [prime]);
        [*residue] = alone.pfaffian(context)?.ok_or(Error::Inconsistent("a row has no pivot"))?;
        steps += alone.steps;
    }
    Ok((residues, steps))
}

fn kasteleyn_matrix(graph: &Graph, faces: &Faces) -> Matrix {
    // Each edge begins as directed from its smaller end.
    let (mut borders, mut is_odd) = (vec![Vec::new(); faces.count], vec![false; faces.count]);
    for (edge, &[along, against]) in graph.edges().zip(&faces.beside) {
        is_odd[along] ^= true;
        borders[along].push((edge, against));
        borders[against].push((edge, along));
    }
    // In a spanning forest of the faces, each but the roots can be mended by the edge to its parent.
    let (mut reached, mut is_reached) = (Vec::new(), vec![false; faces.count]);
    for root in 0..faces.count {
        let mut waiting = Vec::from_iter((!is_reached[root]).then_some(root));
        is_reached[root] = true;
        while let Some(parent) = waiting.pop() {
            for &(edge, face) in &borders[parent] {
                if !std::mem::replace(&mut is_reached[face], true) {
                    reached.push((face, edge, parent));
                    waiting.push(face);
                }
            }
        }
    }
    let mut signs = vec![1; graph.edge_count()];
    for (face, edge, parent) in reached.into_iter().rev() {
        if !is_odd[face] {
            (signs[edge], is_odd[parent]) = (-1, !is_odd[parent]);
        }
    }
    let row = |vertex| {
        let parallel = graph.links(vertex).chunk_by(|a, b| a.to == b.to);
        let entries = parallel.map(|links| {
            let sum: i8 = links.iter().map(|link| signs[link.edge]).sum();
            (links[0].to.0, if vertex < links[0].to { sum } else { -sum })
        });
        entries.filter(|&(_, entry)| entry != 0).collect()
    };
    graph.vertices().map(row).collect()
}

/// A bound on the bits of the Pfaffian. Its square is the determinant, which by Hadamard's inequality
/// is at most the product of the lengths of the rows.
fn most_bits(matrix: &Matrix) -> usize {
    let squared_length = |row: &Vec<(u32, i8)>| row.iter().map(|&(_, a)| (a * a) as u64).sum();
    // The logarithm in sixteenths of a bit, rounded up. The argument is at most 9.
    let sixteenths = |square: u64| square.pow(16).next_power_of_two().ilog2() as usize;
    matrix.iter().map(squared_length).map(sixteenths).sum::<usize>() / 64 + 1
}

/// The magnitude of the integer that has these residues and is nearest to 0.
fn least_magnitude<'a>(residues: impl Iterator<Item = (&'a Modulus, u64)>) -> BigUint {
    let (mut number, mut product) = (BigUint::ZERO, BigUint::from(1u8));
    for (modulus, residue) in residues {
        let reduce = |big: &BigUint| (big % modulus.prime).iter_u64_digits().next().unwrap_or(0);
        let lacking = modulus.subtract(residue, reduce(&number));
        let multiple = modulus.multiply(lacking, modulus.invert(modulus.encode(reduce(&product))));
        number += &product * multiple;
        product *= modulus.prime;
    }
    (&product - &number).min(number)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Limits;
    use crate::simd::Lanes;
    use crate::{Simd, named};

    /// Such small primes often divide a pivot, or the count itself.
    #[test]
    fn primes_that_disagree_on_a_pivot_are_taken_apart() {
        let graph = &named::graph("c60").unwrap();
        let (lanes, control) = (Lanes::new(Simd::Auto).unwrap(), &Limits::default());
        let context = Context { graph, lanes, control, offer_tables: &|_| {}, memory: 1 << 20 };
        let matrix = kasteleyn_matrix(graph, &graph.faces().unwrap());
        let primes = [3, 5, 7, 11, 13, 17].map(Modulus::new);
        assert_eq!(Elimination::new(&matrix, primes).pfaffian(&context), Ok(None));
        let (residues, _) = residues(&context, &matrix, primes).unwrap();
        assert_eq!(least_magnitude(primes.iter().zip(residues)), 12500u32.into());
    }
}
