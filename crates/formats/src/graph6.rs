//! graph6: the upper triangle of the adjacency matrix, column by column.

use tait_core::Graph;

use crate::error::{Cause, malformed};
use crate::nauty::{BIAS, BitWriter, most_edges};

/// The graph as a line of graph6, without a line ending. `None` if it has a loop or parallel edges.
pub fn to_graph6(graph: &Graph) -> Option<String> {
    if graph.has_loop() || graph.has_parallel_edges() {
        return None;
    }
    let mut writer = BitWriter::new("", graph.vertex_count());
    for column in graph.vertices() {
        for row in graph.vertices().take(column.index()) {
            writer.push(graph.links(column).iter().any(|link| link.to == row).into(), 1);
        }
    }
    Some(writer.finish(0))
}

#[inline]
pub(crate) fn read_edges(
    vertices: usize,
    body: &[u8],
    edges: &mut Vec<(u32, u32)>,
) -> Result<(), Cause> {
    let cells = vertices as u64 * (vertices as u64).saturating_sub(1) / 2;
    let (needed, found) = (cells.div_ceil(6), body.len() as u64);
    if found != needed {
        let fault = if found < needed { "cut short" } else { "too long" };
        return Err(malformed!(
            "the graph6 line is {fault}: {vertices} vertices need {needed} bytes of edges, and it has {found}"
        ));
    }
    let (whole, rest) = body.as_chunks::<8>();
    let last = std::array::from_fn(|index| rest.get(index).copied().unwrap_or(BIAS));
    for (first, bytes) in (0u64..).step_by(48).zip(whole.iter().chain([&last])) {
        let mut bits = squeeze(u64::from_be_bytes(*bytes) - u64::from_be_bytes([BIAS; 8]));
        while bits != 0 {
            let cell = first + 47 - u64::from(bits.trailing_zeros());
            bits &= bits - 1;
            // Column j begins at cell j (j - 1) / 2.
            let column = ((2 * cell as i64) as f64 + 0.25).sqrt() + 0.5;
            let column = column as u32;
            if cell >= cells {
                return Err(malformed!("the graph6 line has an edge in its padding"));
            }
            edges.push(((cell - u64::from(column) * u64::from(column - 1) / 2) as u32, column));
        }
        if edges.len() > most_edges(vertices) {
            break;
        }
    }
    Ok(())
}

/// The lower triangle of a small graph's matrix, with no list of its edges.
pub struct Triangle {
    /// The bits of the line, and room to read a word at any of them.
    bits: [u8; 272],
    rows: [u64; 62],
}

impl Default for Triangle {
    fn default() -> Self {
        Self { bits: [0; 272], rows: [0; 62] }
    }
}

impl Triangle {
    /// A word for each row, with its first entry in the top bit. `None` unless the line is sound graph6
    /// of 10 to 62 vertices.
    #[inline]
    pub(crate) fn read(&mut self, line: &[u8]) -> Option<&[u64]> {
        let (order, body) = line.split_first()?;
        let rows = self.rows.get_mut(..usize::from(order.wrapping_sub(BIAS)))?;
        let cells = rows.len() * rows.len().saturating_sub(1) / 2;
        let padding = (6 * body.len()).checked_sub(cells).filter(|&padding| padding < 6)?;
        // The last word overlaps the one before it.
        let (last, mut strays) = (body.last_chunk::<8>()?, 0);
        let mut unbias = |bytes: &[u8; 8]| {
            let word = u64::from_be_bytes(*bytes).wrapping_sub(u64::from_be_bytes([BIAS; 8]));
            strays |= word & u64::from_be_bytes([0xc0; 8]);
            squeeze(word)
        };
        let ((whole, rest), last) = (body.as_chunks::<8>(), unbias(last));
        for (place, bytes) in (0..).step_by(6).zip(whole) {
            self.bits[place..place + 8].copy_from_slice(&(unbias(bytes) << 16).to_be_bytes());
        }
        let end = last << 16 << (48 - 6 * rest.len());
        self.bits[6 * whole.len()..][..8].copy_from_slice(&end.to_be_bytes());
        let mut first = 0;
        for (len, row) in rows.iter_mut().enumerate() {
            let bits = u128::from_be_bytes(*self.bits[first / 8..].first_chunk()?) << (first % 8);
            (*row, first) = ((bits >> 64) as u64 & !(u64::MAX >> len), first + len);
        }
        (strays == 0 && last & ((1 << padding) - 1) == 0).then_some(rows)
    }
}

/// Packs the low six bits of each byte into 48: the bytes 00aaaaaa 00bbbbbb give aaaaaabbbbbb.
#[inline]
fn squeeze(bytes: u64) -> u64 {
    let pairs = (bytes & 0x3f00_3f00_3f00_3f00) >> 2 | bytes & 0x003f_003f_003f_003f;
    let fours = (pairs & 0x0fff_0000_0fff_0000) >> 4 | pairs & 0x0000_0fff_0000_0fff;
    (fours >> 32) << 24 | fours & 0x00ff_ffff
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nauty;

    #[test]
    fn a_triangle_is_read_just_when_the_edges_are() {
        for vertices in 10..=63u32 {
            let ring = (0..vertices).map(|v| (v, (v + 1) % vertices));
            let chords = (0..vertices / 2).map(|v| (v, v + vertices.div_ceil(2)));
            let line =
                to_graph6(&Graph::from_edges(vertices as usize, ring.chain(chords)).unwrap());
            let line = line.unwrap().into_bytes();
            let changed = (0..line.len()).flat_map(|place| {
                [b'@', b'~', 62, 127, 255]
                    .map(|byte| [&line[..place], &[byte], &line[place + 1..]].concat())
            });
            for line in changed.chain([line.clone(), line[..line.len() - 1].to_vec()]) {
                let mut edges = Vec::new();
                let order = nauty::read_edges(&line, &mut edges).ok().filter(|&order| order < 63);
                let expected = order.map(|order| {
                    let mut rows = vec![0; order];
                    edges.iter().for_each(|&(u, v)| rows[v as usize] |= 1 << (63 - u));
                    rows
                });
                assert_eq!(Triangle::default().read(&line), expected.as_deref());
            }
        }
    }
}
