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

/// Packs the low six bits of each byte into 48: the bytes 00aaaaaa 00bbbbbb give aaaaaabbbbbb.
#[inline]
fn squeeze(bytes: u64) -> u64 {
    let pairs = (bytes & 0x3f00_3f00_3f00_3f00) >> 2 | bytes & 0x003f_003f_003f_003f;
    let fours = (pairs & 0x0fff_0000_0fff_0000) >> 4 | pairs & 0x0000_0fff_0000_0fff;
    (fours >> 32) << 24 | fours & 0x00ff_ffff
}
