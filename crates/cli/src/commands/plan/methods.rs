//! The part of a plan that tells, for each kind, its reductions and its tree.

use tait_core::{KindPlan, Merge, Plan, Vertex};
use tait_formats::Entry;

use crate::names::{Names, put, put_each};

pub fn put_json(text: &mut Vec<u8>, names: &Names, entry: &Entry, plan: &Plan) {
    put!(text, r#""kinds":["#);
    put_each(text, plan.kinds(), b",", |text, shown| {
        let KindPlan { kind, used_edges, unused_edges, multiplicity, vertices, .. } = shown;
        let [engine, obstruction] = [shown.engine.map(|engine| engine.name()), shown.obstruction]
            .map(serde_json::Value::from);
        let (pieces, width) =
            (serde_json::Value::from(shown.pieces), serde_json::Value::from(shown.width));
        put!(
            text,
            r#"{{"kind":"{kind}","engine":{engine},"obstruction":{obstruction},"used_edges":{used_edges},"#
        );
        put!(
            text,
            r#""unused_edges":{unused_edges},"pieces":{pieces},"multiplicity":{multiplicity},"#
        );
        put!(text, r#""vertices":{vertices},"width":{width},"tree":["#);
        // A tree can be deeper than a JSON parser allows, so it is a list of merges that name one another.
        put_each(text, &shown.tree, b",", |text, merge| {
            put!(text, r#"{{"parts":["#);
            put_each(text, merge.parts, b",", |text, part| {
                match part.checked_sub(entry.graph.vertex_count()) {
                    Some(merge) => put!(text, r#"{{"merge":{merge}}}"#),
                    None => names.put_all(text, [Vertex(part as u32)].into_iter(), b','),
                }
            });
            put!(text, r#"],"cut":{}}}"#, merge.cut);
        });
        text.extend(b"]}");
    });
    text.push(b']');
}

/// It says nothing if all kinds follow the one order that has been shown.
pub fn put_text(text: &mut Vec<u8>, names: &Names, entry: &Entry, plan: &Plan) {
    let vertices = entry.graph.vertex_count();
    let is_plain = |shown: &KindPlan| {
        shown.obstruction.is_none()
            && reductions(shown).is_empty()
            && shown.tree.is_empty()
            && shown.engine.is_none_or(|engine| engine == plan.engine())
    };
    for shown in plan.kinds().iter().filter(|_| !plan.kinds().iter().all(is_plain)) {
        put!(text, "  {:13}", format!("{}:", shown.kind));
        let Some(engine) = shown.engine else {
            put!(
                text,
                "none{}\n",
                shown.obstruction.map_or(String::new(), |reason| format!(", as {reason}"))
            );
            continue;
        };
        put!(text, "{engine} on {} vertices", shown.vertices);
        let shape = if shown.tree.is_empty() { "along an order" } else { "over a tree" };
        shown.width.inspect(|width| put!(text, ", {shape} with cuts of up to {width} edges"));
        text.push(b'\n');
        reductions(shown).iter().for_each(|line| put!(text, "    reduced:   {line}\n"));
        if !shown.tree.is_empty() {
            put!(text, "    tree:      ");
            put_tree(text, names, &shown.tree, vertices);
            text.push(b'\n');
        }
    }
}

fn reductions(shown: &KindPlan) -> Vec<String> {
    let edges = [
        (shown.used_edges, "edges in every solution"),
        (shown.unused_edges, "edges in no solution"),
    ];
    let pieces = shown.pieces.into_iter().zip([
        "components counted apart",
        "pieces behind a bridge",
        "pieces behind a cut of 2 edges",
        "pieces behind a cut of 3 edges",
    ]);
    let found = edges.into_iter().chain(pieces).filter(|&(count, _)| count > 0);
    let symmetry = (shown.multiplicity > 1)
        .then(|| format!("by symmetry, one solution in {} is counted", shown.multiplicity));
    found.map(|(count, what)| format!("{what}: {count}")).chain(symmetry).collect()
}

/// Writes each merge as its two parts in brackets, with the size of its cut after them.
fn put_tree(text: &mut Vec<u8>, names: &Names, tree: &[Merge], vertices: usize) {
    enum Item {
        Part(usize),
        Space,
        End { cut: usize },
    }
    let mut is_root = vec![true; vertices + tree.len()];
    tree.iter().flat_map(|merge| merge.parts).for_each(|part| is_root[part] = false);
    let roots = (0..is_root.len()).rev().filter(|&part| is_root[part]);
    let mut waiting =
        Vec::from_iter(roots.flat_map(|root| [Item::Space, Item::Part(root)]).skip(1));
    while let Some(item) = waiting.pop() {
        match item {
            Item::Part(part) if part < vertices => {
                names.put_all(text, [Vertex(part as u32)].into_iter(), b' ')
            }
            Item::Part(part) => {
                let Merge { parts: [first, second], cut, .. } = tree[part - vertices];
                text.push(b'(');
                waiting.extend([
                    Item::End { cut },
                    Item::Part(second),
                    Item::Space,
                    Item::Part(first),
                ]);
            }
            Item::Space => text.push(b' '),
            Item::End { cut } => put!(text, "):{cut}"),
        }
    }
}
