//! Between a live plan and its frozen form.

use std::sync::Arc;

use super::convert::{KINDS, Stored, size};
use super::v3::Section;
use super::{v1, v2};
use crate::plan::{
    Contraction, Depths, EngineSetup, Forest, Goal, Order, PlanSpec, Postfix, Reduced, Scheme,
    Subplan,
};
use crate::question::{Pin, Weighing};
use crate::{Count, Edge, Engine, Graph, Kind, Optimum, Palette, Plan, Question, Shard, Vertex};

/// `None` if the format cannot hold it.
pub(super) fn store(plan: &Plan) -> Option<(v1::Plan, Vec<v2::Method>)> {
    let PlanSpec { question, goal, shard, engine, subplans, best_cost: _ } = &plan.spec;
    let bit = |kind: Kind| kind.store().map(|kind| 1 << kind as u8);
    let form = v1::Plan {
        kinds: question.kinds().map(bit).sum::<Option<u8>>()?,
        constraints: question
            .constraints
            .iter()
            .map(|&(target, required)| (target.into(), required))
            .collect(),
        goal: goal.store()?,
        shard: shard.store()?,
        engine: engine.store()?,
        order: store_order(&plan.order),
        middle: plan.order.middle as u64,
        parts: subplans.iter().map(store_subplan).collect::<Option<_>>()?,
    };
    let methods = Vec::from_iter(subplans.iter().map(store_method));
    // A plan that format 1 can hold keeps the fingerprint that it has there.
    let is_plain = methods == methods_of_format_1(&form);
    Some((form, if is_plain { Vec::new() } else { methods }))
}

/// What `store` leaves out.
pub(super) fn store_sections(plan: &Plan) -> Vec<Section> {
    let Question { palette, weighing, .. } = &plan.spec.question;
    let palette =
        palette.as_ref().map(|palette| Section::Palette(v1::Text(palette.definition().into())));
    let weighing = match weighing {
        Weighing::Ignored => None,
        Weighing::Best(Optimum::Min) => Some(Section::Least),
        Weighing::Best(Optimum::Max) => Some(Section::Greatest),
        Weighing::Each => Some(Section::EachWeight),
    };
    [palette, weighing, plan.spec.best_cost.map(Section::BestCost)].into_iter().flatten().collect()
}

/// `None` if no run on this graph could have saved it.
pub(super) fn load(
    form: &v1::Plan,
    methods: &[v2::Method],
    sections: &[Section],
    graph: &Graph,
) -> Option<Plan> {
    let methods = if methods.is_empty() { &methods_of_format_1(form) } else { methods };
    let subplans =
        form.parts.iter().zip(methods).map(|(part, method)| load_subplan(part, method, graph));
    let subplans =
        subplans.collect::<Option<Vec<_>>>().filter(|_| methods.len() == form.parts.len())?;
    let spec = PlanSpec {
        question: load_question(form, sections)?,
        best_cost: sections.iter().find_map(|section| {
            if let Section::BestCost(cost) = section { Some(*cost) } else { None }
        }),
        goal: Goal::load(form.goal)?,
        shard: Shard::load(form.shard.clone())?,
        engine: Engine::load(form.engine)?,
        subplans: subplans.as_slice().try_into().ok()?,
    };
    Some(Plan::new(spec, load_order(&form.order, form.middle, graph)?))
}

pub(super) fn load_question(form: &v1::Plan, sections: &[Section]) -> Option<Question> {
    let mut kinds =
        (0..).zip(KINDS).filter(|(bit, _)| form.kinds >> bit & 1 == 1).map(|kind| kind.1);
    let mut question = kinds.next().map(|first| kinds.fold(Question::new(first), Question::and))?;
    question
        .constraints
        .extend(form.constraints.iter().map(|&(ends, required)| (ends.into(), required)));
    sections.iter().try_fold(question, |question, section| {
        Some(match section {
            Section::Palette(text) => question.palette(&Palette::try_from(text.0.clone()).ok()?),
            Section::Least => question.optimum(Optimum::Min),
            Section::Greatest => question.optimum(Optimum::Max),
            Section::EachWeight => question.by_weight(),
            _ => question,
        })
    })
}

/// There, all subplans have the plan's engine, and a search counts every kind that is asked for.
fn methods_of_format_1(form: &v1::Plan) -> Vec<v2::Method> {
    let asks_colorings = form.kinds & 1 == 1;
    let engine = |part: &v1::Subplan| match form.engine {
        v1::Engine::Sweep => v2::Engine::Sweep,
        _ => v2::Engine::Search {
            with_colorings: asks_colorings && part.kind != v1::Kind::Colorings,
        },
    };
    form.parts.iter().map(|part| v2::Method { engine: engine(part), kernel: None }).collect()
}

fn store_subplan(subplan: &Subplan) -> Option<v1::Subplan> {
    Some(v1::Subplan {
        kind: subplan.kind.store()?,
        scheme: subplan.branching.scheme.store()?,
        pins: store_pins(&subplan.pins),
        split: subplan.branching.edges.iter().map(|edge| edge.0).collect(),
        depth: subplan.branching.depths.task as u64,
        shard_depth: subplan.branching.depths.shard as u64,
        seconds: subplan.seconds,
        bytes: subplan.bytes,
    })
}

fn store_method(subplan: &Subplan) -> v2::Method {
    let engine = match subplan.setup {
        EngineSetup::Search { with_colorings } => v2::Engine::Search { with_colorings },
        EngineSetup::Order { multiplicity: 1 } => v2::Engine::Sweep,
        EngineSetup::Order { multiplicity } => v2::Engine::SweepBySymmetry { multiplicity },
        EngineSetup::Tree(ref forest) => v2::Engine::Tree(store_forest(forest)),
        EngineSetup::Backtrack => v2::Engine::Backtrack,
        EngineSetup::Pfaffian => v2::Engine::Pfaffian,
        EngineSetup::Sat { with_quick_search } => v2::Engine::Sat { with_quick_search },
    };
    let kernel = subplan.reduced.as_ref().map(|Reduced { contraction, order }| v2::Kernel {
        pins: store_pins(&contraction.pins),
        pieces: store_forest(&contraction.pieces),
        factor: contraction.factor.to_limbs(),
        order: store_order(order),
        middle: order.middle as u64,
    });
    v2::Method { engine, kernel }
}

fn load_subplan(form: &v1::Subplan, method: &v2::Method, graph: &Graph) -> Option<Subplan> {
    let reduced = match &method.kernel {
        Some(kernel) => Some(load_reduced(kernel, graph)?),
        None => None,
    };
    let graph = reduced.as_ref().map_or(graph, |reduced| &reduced.contraction.graph);
    let (scheme, pins) = (Scheme::load(form.scheme)?, load_pins(&form.pins, graph)?);
    let edges = Vec::from_iter(form.split.iter().copied().map(Edge)).as_slice().try_into().ok()?;
    let setup = match method.engine {
        v2::Engine::Search { with_colorings } => EngineSetup::Search { with_colorings },
        v2::Engine::Sweep => EngineSetup::Order { multiplicity: 1 },
        v2::Engine::SweepBySymmetry { multiplicity } => EngineSetup::Order { multiplicity },
        v2::Engine::Tree(ref forest) => {
            EngineSetup::Tree(Arc::new(load_forest(forest, &pins, graph)?))
        }
        v2::Engine::Backtrack => EngineSetup::Backtrack,
        v2::Engine::Pfaffian => EngineSetup::Pfaffian,
        v2::Engine::Sat { with_quick_search } => EngineSetup::Sat { with_quick_search },
    };
    let mut subplan = Subplan::new(Kind::load(form.kind)?, pins, setup);
    let (setup, branching) = (&subplan.setup, &mut subplan.branching);
    // The other engines have one scheme, and choose no edges.
    if setup.sweeps() || scheme == Scheme::ColorBits {
        branching.scheme = scheme;
    }
    if setup.sweeps() || method.engine == v2::Engine::Backtrack {
        branching.edges = edges;
    }
    branching.depths = Depths { task: size(form.depth)?, shard: size(form.shard_depth)? };
    Some(Subplan { reduced, seconds: form.seconds, bytes: form.bytes, ..subplan })
}

fn load_reduced(form: &v2::Kernel, graph: &Graph) -> Option<Reduced> {
    let pins = load_pins(&form.pins, graph)?;
    let factor = Some(Count::from_limbs(&form.factor)).filter(|factor| !factor.is_zero())?;
    let pieces = load_forest(&form.pieces, &pins, graph)?;
    let contraction = Arc::new(Contraction::new(graph, pins, pieces, factor)?);
    Some(Reduced {
        order: Arc::new(load_order(&form.order, form.middle, &contraction.graph)?),
        contraction,
    })
}

fn store_pins(pins: &[Pin]) -> Vec<(u32, u8)> {
    pins.iter().map(|&(edge, mark)| (edge.0, mark)).collect()
}

fn load_pins(form: &[(u32, u8)], graph: &Graph) -> Option<Vec<Pin>> {
    let pin = |&(edge, mark): &(u32, u8)| {
        ((edge as usize) < graph.edge_count() && mark <= 3).then_some((Edge(edge), mark))
    };
    form.iter().map(pin).collect()
}

fn store_order(order: &Order) -> Vec<u32> {
    order.vertices.iter().map(|vertex| vertex.0).collect()
}

fn load_order(vertices: &[u32], middle: u64, graph: &Graph) -> Option<Order> {
    Order::compile(graph, vertices.iter().copied().map(Vertex).collect(), size(middle)?)
}

fn store_forest(forest: &Forest) -> v2::Forest {
    forest.postfix().into_iter().map(|leaf| leaf.map(|vertex| vertex.0)).collect()
}

fn load_forest(form: &v2::Forest, pins: &[Pin], graph: &Graph) -> Option<Forest> {
    Forest::compile(graph, pins, &form.iter().map(|leaf| leaf.map(Vertex)).collect::<Postfix>())
}
