//! Tutte's layout: fix one face as a polygon, and put every other vertex at a mean of its neighbours.
//!
//! In a 3-connected planar graph, the faces are just the cycles that have no chord and separate
//! nothing, and any positive weights in the means give a drawing without crossings. So no test of
//! planarity is needed: draw from such a cycle, and look.

use std::collections::VecDeque;

use tait_core::{Graph, Link, Vertex};

use super::geometry::{Point, clearance, crossings};

/// Rounds in which the edges' weights are evened out.
const ROUNDS: usize = 24;

/// `None` unless the graph is 3-connected and planar.
pub(super) fn layout(graph: &Graph, is_stopped: &dyn Fn() -> bool) -> Option<Vec<Point>> {
    if !graph.is_cubic() || graph.has_loop() || graph.has_parallel_edges() {
        return None;
    }
    let mut faces: Vec<_> = graph
        .vertices()
        .take_while(|_| !is_stopped())
        .flat_map(|vertex| (0..3).filter_map(move |skip| face_at(graph, vertex, skip)))
        .collect();
    // A large face leaves the most room inside. Of each size, a few are tried.
    faces.sort_by_key(|face| std::cmp::Reverse(face.len()));
    let tries = (200_000 / graph.vertex_count().pow(2).max(1)).clamp(1, 6);
    let candidates = faces
        .chunk_by(|a, b| a.len() == b.len())
        .take(tries)
        .flat_map(|same| same.iter().take(tries));
    let best = candidates
        .map(|face| spread(graph, face, is_stopped))
        .reduce(|best, next| if next.0 > 1.05 * best.0 { next } else { best })?;
    (best.0 > 1e-9 && crossings(graph, &best.1) == 0).then_some(best.1)
}

/// The shortest cycle through two edges of a vertex, if that is its smallest and it can be a face.
fn face_at(graph: &Graph, vertex: Vertex, skip: usize) -> Option<Vec<Vertex>> {
    let [first, last] = [1, 2].map(|turn| graph.links(vertex)[(skip + turn) % 3].to);
    let towards_last = search(graph, last, &[vertex]);
    let mut face = vec![vertex, first];
    while face[face.len() - 1] != last {
        face.push(towards_last[face[face.len() - 1]].filter(|&next| next > vertex)?);
    }
    let outside = graph.links(vertex)[skip].to;
    let leaves = |&corner: &Vertex| graph.links(corner).iter().any(|link| !face.contains(&link.to));
    let is_face = first > vertex
        && face.iter().all(leaves)
        && search(graph, outside, &face).iter().flatten().count() + face.len()
            == graph.vertex_count();
    is_face.then_some(face)
}

/// For each vertex that `root` reaches without the `banned` ones, the next on a shortest way back.
fn search(graph: &Graph, root: Vertex, banned: &[Vertex]) -> Vec<Option<Vertex>> {
    let mut back = vec![None; graph.vertex_count()];
    banned.iter().chain([&root]).for_each(|&vertex| back[vertex] = Some(vertex));
    let mut queue = VecDeque::from([root]);
    while let Some(vertex) = queue.pop_front() {
        for &Link { to, .. } in graph.links(vertex) {
            if back[to].is_none() {
                back[to] = Some(vertex);
                queue.push_back(to);
            }
        }
    }
    banned.iter().for_each(|&vertex| back[vertex] = None);
    back
}

/// The layout around a face that keeps vertices farthest from other edges, and that distance.
///
/// Equal weights crowd the middle. Each round weakens the short edges, which lets them stretch.
fn spread(graph: &Graph, face: &[Vertex], is_stopped: &dyn Fn() -> bool) -> (f64, Vec<Point>) {
    let mut points = vec![Point::ORIGIN; graph.vertex_count()];
    let mut is_free = vec![true; graph.vertex_count()];
    for (corner, &vertex) in face.iter().enumerate() {
        (points[vertex], is_free[vertex]) = (Point::on_polygon(corner, face.len()), false);
    }
    let (mut weights, mut best) = (vec![1.0; graph.edge_count()], (-1.0, Vec::new()));
    for _ in (0..ROUNDS).take_while(|_| !is_stopped()) {
        for coordinate in [|point: &mut Point| &mut point.x, |point: &mut Point| &mut point.y]
            as [fn(&mut Point) -> &mut f64; 2]
        {
            let mut values: Vec<f64> = points.iter_mut().map(|point| *coordinate(point)).collect();
            balance(graph, &weights, &is_free, &mut values);
            points.iter_mut().zip(values).for_each(|(point, value)| *coordinate(point) = value);
        }
        let room = clearance(graph, &points);
        if room > best.0 {
            best = (room, points.clone());
        }
        for (edge, weight) in graph.edges().zip(&mut weights) {
            let [from, to] = graph.ends(edge).map(|end| points[end]);
            *weight = weight.powf(0.9) * (from - to).length().max(1e-4).powf(0.4);
        }
    }
    best
}

/// Makes each free value the weighted mean of its neighbours, by conjugate gradients.
fn balance(graph: &Graph, weights: &[f64], is_free: &[bool], values: &mut [f64]) {
    let pull = |values: &[f64]| -> Vec<f64> {
        let on = |v: Vertex| {
            graph
                .links(v)
                .iter()
                .map(|link| weights[link.edge] * (values[link.to] - values[v]))
                .sum()
        };
        graph.vertices().map(|vertex| if is_free[vertex] { on(vertex) } else { 0.0 }).collect()
    };
    let stiffness: Vec<f64> = graph
        .vertices()
        .map(|v| graph.links(v).iter().map(|link| weights[link.edge]).sum())
        .collect();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (mut residual, mut direction, mut last_size) =
        (pull(values), vec![0.0; values.len()], f64::INFINITY);
    for _ in 0..2 * values.len() {
        let moves: Vec<f64> =
            residual.iter().zip(&stiffness).map(|(force, stiffness)| force / stiffness).collect();
        if dot(&moves, &moves) < 1e-24 {
            break;
        }
        let size = dot(&residual, &moves);
        direction.iter_mut().zip(moves).for_each(|(d, m)| *d = m + *d * size / last_size);
        let response = pull(&direction);
        let step = -size / dot(&direction, &response);
        values.iter_mut().zip(&direction).for_each(|(value, d)| *value += step * d);
        residual.iter_mut().zip(response).for_each(|(force, r)| *force += step * r);
        last_size = size;
    }
}

#[cfg(test)]
mod tests {
    use tait_core::named;

    use super::*;

    #[test]
    fn just_the_polyhedra_have_a_layout() {
        for name in [
            "k4",
            "cube",
            "frucht",
            "durer",
            "dodecahedron",
            "tutte",
            "c60",
            "c180",
            "prism:30",
            "gp:20,2",
        ] {
            assert!(layout(&named::graph(name).unwrap(), &|| false).is_some(), "{name}");
        }
        for name in ["k33", "petersen", "wagner", "heawood", "horton", "prism:2"] {
            assert!(layout(&named::graph(name).unwrap(), &|| false).is_none(), "{name}");
        }
    }
}
