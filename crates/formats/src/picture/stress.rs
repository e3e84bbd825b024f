//! A layout whose distances follow those in the graph, by stress majorization.

use std::collections::VecDeque;

use tait_core::{Graph, Vertex};

use super::geometry::{Point, bounds, clearance, crossings};

/// Vertices are pushed this far from other edges, and twice as far from each other. An edge is about 1.
const ROOM: f64 = 0.24;

/// The best of several tries: few crossings, and no vertex near an edge that is not its own.
pub(super) fn layout(graph: &Graph, is_stopped: &dyn Fn() -> bool) -> Vec<Point> {
    let distances: Vec<_> = graph.vertices().map(|vertex| distances_from(graph, vertex)).collect();
    let tries = (150_000 / graph.vertex_count().pow(2).max(1)).clamp(1, 40);
    let scored = (0..tries).map(|attempt| {
        let mut points = relax(&distances, attempt, is_stopped);
        make_room(graph, &mut points, is_stopped);
        let (low, high) = bounds(&points);
        let crowding = (high - low).length() / clearance(graph, &points).clamp(1e-6, ROOM);
        ((8 + crossings(graph, &points)) as f64 * crowding, points)
    });
    level(scored.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(Vec::new(), |best| best.1))
}

/// Other components are put just beyond the farthest vertex of the own.
fn distances_from(graph: &Graph, root: Vertex) -> Vec<f32> {
    let (mut distances, mut queue) =
        (vec![None; graph.vertex_count()], VecDeque::from([(root, 0.0)]));
    let mut farthest = 0.0;
    while let Some((vertex, distance)) = queue.pop_front() {
        if distances[vertex].is_none() {
            (distances[vertex], farthest) = (Some(distance), distance);
            queue.extend(graph.links(vertex).iter().map(|link| (link.to, distance + 1.0)));
        }
    }
    distances.into_iter().map(|distance| distance.unwrap_or(farthest + 1.5)).collect()
}

/// Starts from each vertex's distances to three others, and moves it again and again to where all the
/// others would have it.
fn relax(distances: &[Vec<f32>], attempt: usize, is_stopped: &dyn Fn() -> bool) -> Vec<Point> {
    let n = distances.len();
    let start = |vertex: usize| {
        let pivots =
            (0..3).map(|corner| (corner, (attempt * (2 * corner + 1) + corner * n / 3) % n));
        let jitter = Point::on_polygon(vertex * (7 + 2 * attempt), 97) * 0.5;
        pivots.fold(jitter, |sum, (corner, pivot)| {
            sum + Point::on_polygon(corner, 3) * f64::from(distances[pivot][vertex])
        })
    };
    let mut points: Vec<_> = (0..n).map(start).collect();
    for _ in (0..(200_000_000 / n.pow(2).max(1)).min(200)).take_while(|_| !is_stopped()) {
        for vertex in 0..n {
            let (mut sum, mut total) = (points[vertex] * 1e-9, 1e-9);
            for other in (0..n).filter(|&other| other != vertex) {
                let wanted = f64::from(distances[vertex][other].max(distances[other][vertex]));
                let (away, weight) = (points[vertex] - points[other], 1.0 / (wanted * wanted));
                sum = sum + (points[other] + away * (wanted / away.length().max(1e-9))) * weight;
                total += weight;
            }
            points[vertex] = sum * (1.0 / total);
        }
    }
    points
}

fn make_room(graph: &Graph, points: &mut [Point], is_stopped: &dyn Fn() -> bool) {
    let push = |away: Point, room: f64, otherwise: Point| {
        let direction = if away.length() > 1e-6 { away } else { otherwise };
        direction * (0.3 * (room - away.length()).max(0.0) / direction.length().max(1e-9))
    };
    let rounds = (20_000_000 / points.len().pow(2).max(1)).min(80);
    for _ in (0..rounds).take_while(|_| !is_stopped()) {
        for vertex in graph.vertices() {
            for other in graph.vertices().filter(|&other| other != vertex) {
                points[vertex] = points[vertex]
                    + push(
                        points[vertex] - points[other],
                        2.0 * ROOM,
                        Point::on_polygon(vertex.index(), 97),
                    );
            }
            for ends in
                graph.edges().map(|edge| graph.ends(edge)).filter(|ends| !ends.contains(&vertex))
            {
                let segment = ends.map(|end| points[end]);
                let shift = push(
                    points[vertex] - points[vertex].nearest_on(segment),
                    ROOM,
                    (segment[1] - segment[0]).normal(),
                );
                points[vertex] = points[vertex] + shift;
                ends.into_iter().for_each(|end| points[end] = points[end] - shift * 0.5);
            }
        }
    }
}

/// Turns a layout so that it is lowest.
fn level(points: Vec<Point>) -> Vec<Point> {
    let turned = (0..360).map(|step| {
        let axis = Point::on_polygon(step, 720);
        points
            .iter()
            .map(|point| Point { x: point.dot(axis), y: point.dot(axis.normal()) })
            .collect::<Vec<_>>()
    });
    let height = |points: &Vec<Point>| bounds(points).1.y - bounds(points).0.y;
    turned.min_by(|a, b| height(a).total_cmp(&height(b))).unwrap_or_default()
}
