//! `tait plan`: the first run, for people or as JSON.

mod methods;

use indicatif::HumanBytes;
use tait_core::{Edge, Engine, Filar, Kind, Plan, Question};
use tait_formats::Entry;
use tait_parallel::{Backend, Command, Error};

use super::Scope;
use super::question::distinct;
use crate::args::{self, LongRun, Query};
use crate::identity::Identity;
use crate::names::{Names, join, put, put_each};
use crate::progress::span;
use crate::session::{Session, StreamJob};
use crate::status::{Failure, Status};

pub fn run(args: &args::Plan, session: &Session) -> Result<Status, Failure> {
    let query = &args.query;
    let scope = query.scope()?;
    let command = Planning { kinds: scope.kinds(&args.what, false)?, scope, query };
    session.stream(
        StreamJob::new(&query.input, &query.method, &LongRun::default(), Identity::Unsaved("plan")),
        String::new(),
        &command,
        |_| Ok(Vec::new()),
    )
}

struct Planning<'a> {
    kinds: Vec<Kind>,
    scope: Scope<'a>,
    query: &'a Query,
}

impl Command for Planning<'_> {
    fn answer(&self, entry: &Entry, backend: &mut Backend) -> Result<(), Error> {
        let (first, second) = self.scope.questions(entry, &self.kinds)?;
        [first].into_iter().chain(second).try_for_each(|each| self.show(entry, &each, backend))
    }
}

impl Planning<'_> {
    fn show(&self, entry: &Entry, question: &Question, backend: &mut Backend) -> Result<(), Error> {
        let kinds = Vec::from_iter(self.kinds.iter().copied().filter(|&kind| question.asks(kind)));
        let describe = |plan: &Plan, kinds: &[Kind]| {
            let mut text = Vec::new();
            let put = if self.query.json { put_json } else { put_text };
            put(&mut text, entry, plan, kinds);
            text
        };
        let text = match backend.plan(&entry.graph, question) {
            // Plain colorings always have a plan, and the graph's other figures are still worth showing.
            Err(Error::Solver(tait_core::Error::TooWide { .. }))
                if self.query.method.engine == Engine::Auto && self.scope.palette.is_none() =>
            {
                describe(
                    backend.plan(&entry.graph, &Question::new(Kind::Colorings))?,
                    &[Kind::Colorings],
                )
            }
            plan => describe(plan?, &kinds),
        };
        backend.text().extend(text);
        Ok(())
    }
}

/// The edges in painting order, and then the loops, which are never painted.
fn edges<'a>(entry: &'a Entry, plan: &'a Plan) -> impl Iterator<Item = Edge> + 'a {
    let is_loop = |&edge: &Edge| matches!(entry.graph.ends(edge), [u, v] if u == v);
    plan.edges().iter().copied().chain(entry.graph.edges().filter(is_loop))
}

fn put_json(text: &mut Vec<u8>, entry: &Entry, plan: &Plan, kinds: &[Kind]) {
    let (graph, names, filar) = (&entry.graph, Names::new(entry, true), Filar::of(&entry.graph));
    put!(
        text,
        r#"{{"graph":{},"vertices":{},"format":"{}","rigid":["#,
        entry.number,
        graph.vertex_count(),
        entry.format
    );
    names.put_all(text, plan.rigid(), b',');
    put!(text, r#"],"soft":["#);
    names.put_all(text, plan.soft(), b',');
    put!(text, r#"],"edges":["#);
    put_each(text, edges(entry, plan), b",", |text, edge| {
        text.push(b'[');
        names.put_ends(text, graph.ends(edge), b',');
        text.push(b']');
    });
    let [seconds, bytes, mean, variance] =
        [plan.expected_seconds(), plan.expected_bytes().round(), filar.mean, filar.variance]
            .map(serde_json::Value::from);
    let (girth, what) = (
        serde_json::Value::from(graph.girth()),
        serde_json::Value::from_iter(kinds.iter().map(|kind| kind.name())),
    );
    put!(
        text,
        r#"],"girth":{girth},"width":{},"what":{what},"engine":"{}","#,
        plan.width(),
        plan.method()
    );
    put!(
        text,
        "\"seconds\":{seconds},\"bytes\":{bytes},\"filar\":{{\"mean\":{mean},\"variance\":{variance}}},"
    );
    methods::put_json(text, &names, entry, plan);
    text.extend(b"}\n");
}

/// Each method with the kinds that it counts, the slowest first.
fn engines(plan: &Plan, kinds: &[Kind]) -> String {
    let method = |kind: Kind| {
        let shown = plan.kinds().iter().find(|shown| shown.kind == kind);
        shown.and_then(|shown| shown.engine).map_or("reduction", Engine::name)
    };
    let methods =
        Vec::from_iter([plan.method()].into_iter().chain(kinds.iter().copied().map(method)));
    let with_kinds = |name: &str| {
        let own = Vec::from_iter(kinds.iter().filter(|&&kind| method(kind) == name));
        format!("{name}, to count {}", join(&own, " and "))
    };
    join(&Vec::from_iter(distinct(&methods).into_iter().map(with_kinds)), "; ")
}

fn put_text(text: &mut Vec<u8>, entry: &Entry, plan: &Plan, kinds: &[Kind]) {
    let (graph, names, filar) = (&entry.graph, Names::new(entry, false), Filar::of(&entry.graph));
    put!(
        text,
        "graph {}: {} vertices, {} edges\n",
        entry.number,
        graph.vertex_count(),
        graph.edge_count()
    );
    put!(text, "  format:      {}\n", entry.format);
    put!(text, "  rigid:       ");
    names.put_all(text, plan.rigid(), b' ');
    put!(text, " ({} vertices)\n  soft:        ", plan.rigid().count());
    names.put_all(text, plan.soft(), b' ');
    put!(text, " ({} vertices)\n  edge order:  ", plan.soft().count());
    put_each(text, edges(entry, plan), b" ", |text, edge| {
        names.put_ends(text, graph.ends(edge), b'-')
    });
    put!(
        text,
        "\n  girth:       {}\n",
        graph.girth().map_or("none".into(), |girth| girth.to_string())
    );
    put!(text, "  widest cut:  {} edges\n", plan.width());
    put!(text, "  filar:       mean {:.6}, variance {:.6}\n", filar.mean, filar.variance);
    put!(text, "  engine:      {}\n", engines(plan, kinds));
    let time = match plan.expected_seconds() {
        ..1e-3 => "under 1ms".into(),
        seconds @ ..1.0 => format!("{:.0}ms", seconds * 1e3),
        seconds => span(seconds),
    };
    put!(
        text,
        "  expected:    time {time} on one thread, memory {} for each task\n",
        HumanBytes(plan.expected_bytes() as u64)
    );
    methods::put_text(text, &names, entry, plan);
}
