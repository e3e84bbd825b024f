//! Counting inside the cheap pieces of a graph, and contracting those that can stand as a vertex.

use std::sync::Arc;

use crate::engines::sweep::Context;
use crate::kind::{Coverage, Pattern};
use crate::plan::{Contraction, Forest, Goal, PieceTable, Postfix, quotient, translate};
use crate::planner::draft::TreePlanner;
use crate::planner::problem::{Problem, Request};
use crate::question::{Mark, Pin, Weighing, fixed_marks};
use crate::run::tree_task;
use crate::simd::Lanes;
use crate::tuning::reduction::{MOST_PIECE_BYTES, PIECE_SHARE};
use crate::work::Work;
use crate::{Count, Engine, Error, Graph, Kind, Question, Reduction, Vertex};

const MISFIT: Error = Error::Inconsistent("the pieces do not fit the graph");

pub(super) struct Pieces {
    /// `None` if it would be the graph itself.
    pub contraction: Option<Contraction>,
    /// The further pins that the pieces have shown.
    pub shown: Vec<Pin>,
}

/// A piece becomes a plain vertex times a number. That would lose its weights, and under a palette a piece
/// allows other triples than a vertex.
pub(super) fn is_sound_for(problem: &Problem) -> bool {
    problem.request.question.weighing == Weighing::Ignored
        && match problem.definition.coverage() {
            Coverage::EveryEdge | Coverage::OneAtEachVertex | Coverage::TwoAtEachVertex => true,
            Coverage::Path | Coverage::Palette => false,
        }
}

/// Each cheap piece of the tree is contracted if it can be, and else the largest pieces inside it that can.
/// A piece is cheap only if it takes a small share of `rough`, the estimate for the graph as it is. Returns
/// `None` if some piece has no partial solution.
pub(super) fn contract_pieces(
    problem: &Problem,
    tree: &TreePlanner,
    rough: Work,
) -> Result<Option<Pieces>, Error> {
    let Problem { request, kind, graph, pins, .. } = *problem;
    let (options, coverage) = (request.options, problem.definition.coverage());
    let [cheap, costly] = &tree
        .pieces(PIECE_SHARE * rough.seconds() / graph.vertex_count() as f64, |piece, cut| {
            is_counted_apart(request, coverage, piece, cut)
        });
    let forest = Arc::new(Forest::compile(graph, pins, cheap).ok_or(MISFIT)?);
    let (mut fixed, mut shown) = (fixed_marks(graph, pins.iter().copied()), Vec::new());
    let (mut chosen, mut agree) = (Vec::<(usize, Count)>::new(), true);
    let visit = &mut |node: usize, table: PieceTable| {
        let (cut, marks) = (forest.cut(node), shared_marks(&table));
        for (&edge, mark) in
            cut.iter().zip(&marks).filter_map(|(edge, mark)| Some((edge, (*mark)?)))
        {
            match fixed[edge].replace(mark) {
                None => shown.push((edge, mark)),
                Some(known) => agree &= known == mark,
            }
        }
        if options.reduces(Reduction::OF_CUT[cut.len()])
            && is_like_a_vertex(coverage, &table, &marks)
        {
            chosen
                .truncate(chosen.partition_point(|(inner, _)| *inner < forest.subtree(node).start));
            chosen.push((node, table[0].1.clone()));
        }
    };
    // The limit of memory is fixed, as a plan must not depend on the user's.
    let (lanes, control, pinned) =
        (Lanes::new(options.simd)?, request.control, fixed_marks(graph, pins.iter().copied()));
    let context =
        Context { graph, lanes, control, offer_tables: &|_| {}, memory: MOST_PIECE_BYTES };
    match tree_task(graph, kind, &forest, &pinned).tabulate(&context, visit) {
        Ok(true) if agree => {}
        Ok(_) => return Ok(None),
        // The pieces were not as cheap as they seemed.
        Err(Error::Memory { .. }) => {}
        Err(error) => return Err(error),
    }
    if chosen.is_empty() && costly.is_empty() && pins.iter().all(|&(_, mark)| mark != 0) {
        return Ok(Some(Pieces { contraction: None, shown }));
    }
    let pieces = chosen.iter().flat_map(|&(node, _)| &cheap[forest.subtree(node)]).chain(costly);
    let pieces =
        Forest::compile(graph, pins, &pieces.copied().collect::<Postfix>()).ok_or(MISFIT)?;
    let (mut uncounted, costly_roots) = (Vec::new(), &pieces.roots[chosen.len()..]);
    let mut factors = Vec::from_iter(chosen.into_iter().map(|(_, count)| count));
    for &root in costly_roots {
        uncounted.push(piece_as_a_graph(graph, (kind, pins), &pieces, root).ok_or(MISFIT)?);
        // A count of colorings leaves out their six namings, of which the marks on a cut fix one.
        let is_renamed = coverage == Coverage::EveryEdge && pieces.cut(root).is_empty();
        factors.extend(is_renamed.then(|| 6.into()));
    }
    let contraction =
        Contraction::new(graph, pins.to_vec(), pieces, Count::product(factors.into_iter()));
    let contraction = Contraction { uncounted, ..contraction.ok_or(MISFIT)? };
    // Only where two edges meet does each coloring have six namings, as the pieces assume.
    let is_usable =
        coverage != Coverage::EveryEdge || contraction.graph.branching_vertex().is_some();
    Ok(Some(Pieces { contraction: is_usable.then_some(contraction), shown }))
}

/// Whether a piece is known to be like a vertex without its table, so that any engine can count it. One
/// with over half of the vertices is not, which keeps the nesting of such counts shallow.
fn is_counted_apart(request: &Request, coverage: Coverage, piece: &Postfix, cut: usize) -> bool {
    let Request { graph, goal, options, .. } = *request;
    let is_like_a_vertex = match (coverage, cut) {
        (Coverage::TwoAtEachVertex, _) => cut == 2,
        (_, 0) => true,
        // By the parity lemma, the three edges then have three colors.
        (Coverage::EveryEdge, 3) => {
            piece.iter().flatten().all(|&vertex| graph.links(vertex).len() == 3)
        }
        _ => false,
    };
    is_like_a_vertex
        && goal == Goal::Count
        && matches!(options.engine, Engine::Auto | Engine::Sweep)
        && options.reduces(Reduction::OF_CUT[cut])
        && 2 * piece.iter().flatten().count() <= graph.vertex_count()
}

/// A piece, with one vertex for all that is outside it, and the question that counts its partial solutions.
fn piece_as_a_graph(
    graph: &Graph,
    (kind, pins): (Kind, &[Pin]),
    forest: &Forest,
    root: usize,
) -> Option<(Graph, Question)> {
    let outside = (!forest.cut(root).is_empty()).then_some(Vertex(forest.size(root) as u32));
    let mut images = vec![outside; graph.vertex_count()];
    (0..)
        .zip(forest.vertices(root))
        .for_each(|(image, vertex)| images[vertex] = Some(Vertex(image)));
    let (piece, originals) = quotient(graph, pins, &images)?;
    let required = translate(graph, pins, &originals).into_iter().map(|(edge, _)| edge);
    Some((piece, required.fold(Question::new(kind), Question::require_edge)))
}

/// For each edge of a piece's cut, its mark if that is the same in all states. There is a state.
fn shared_marks(table: &PieceTable) -> Vec<Option<Mark>> {
    let first: &Pattern = &table[0].0;
    let shared = |slot: usize| table.iter().all(|(marks, _)| marks[slot] == first[slot]);
    (0..first.len()).map(|slot| shared(slot).then_some(first[slot])).collect()
}

/// Whether a piece is a vertex with these pins, times a constant. A whole component is just a constant.
fn is_like_a_vertex(coverage: Coverage, table: &PieceTable, marks: &[Option<Mark>]) -> bool {
    let patterns = coverage.patterns(marks);
    marks.is_empty()
        || patterns.len() == table.len()
            && table.iter().all(|(marks, count)| patterns.contains(marks) && *count == table[0].1)
}
