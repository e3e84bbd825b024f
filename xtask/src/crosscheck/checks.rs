//! The table of checks. A check gives one stream of graphs to one engine, and judges the output.

mod counts;
mod filter;
pub mod solutions;

use super::cases::Case;
use super::constraints::Constraints;
use super::engines::{Engine, Need};
use super::kinds::Kind;
use super::shell::{Failure, Shell};
use Coverage::{AllEngines, NoEngine, OneEngine};

pub struct Check {
    pub name: &'static str,
    pub run: fn(&Job, &mut Shell) -> Result<(), Failure>,
    /// Whether it can ask for these kinds in one command.
    pub takes: fn(&[&Kind]) -> bool,
    /// Leaves out the graphs for which it would take too long.
    pub select: fn(&mut Vec<&Case>, &Kind),
    pub need: Need,
    pub in_light_batches: Coverage,
}

/// To how many engines a check gives each graph.
#[derive(Clone, Copy, PartialEq)]
pub enum Coverage {
    NoEngine,
    OneEngine,
    AllEngines,
}

pub const CHECKS: &[Check] = &[
    Check::new("count", counts::by_graph, |_| true).light(AllEngines).needs(Need::Counts),
    Check::new("summary", counts::summary, are_several).needs(Need::Counts),
    Check::new("per-edge", counts::per_edge, are_edge_sets).needs(Need::Ranks),
    Check::new("count-shards", counts::shards_of_one_graph, |_| true).on(first).needs(Need::Counts),
    Check::new("count-by-graph", counts::shards_of_a_stream, are_several).needs(Need::Counts),
    Check::new("merge-summary", counts::shards_of_a_summary, are_several)
        .light(OneEngine)
        .needs(Need::Counts),
    Check::new("list", solutions::list, is_one).on(short_lists).light(OneEngine),
    Check::new("list-limit", solutions::list_with_limit, is_one),
    Check::new("list-shards", solutions::shards_of_lists, is_one).on(short_lists),
    Check::new("list-by-graph", solutions::shards_of_a_stream, is_one).on(short_lists),
    Check::new("list-order", solutions::list_order, is_one).on(short_lists),
    Check::new("factors", solutions::factors, is_colorings).on(short_lists).light(OneEngine),
    Check::new("find", solutions::find, is_one).light(OneEngine),
    Check::new("sample", solutions::sample, is_one).needs(Need::Ranks).light(OneEngine),
    Check::new("sample-all", solutions::sample_all, is_one).needs(Need::Ranks).on(few_solutions),
    Check::new("verify", solutions::verify, is_one).light(OneEngine),
    Check::new("filter", filter::by_count, is_one).light(OneEngine).needs(Need::Counts),
    Check::new("exists", filter::by_existence, is_one).light(OneEngine),
    Check::new("proof", solutions::proofs, has_proofs).on(few_without_solutions),
];

impl Check {
    const fn new(
        name: &'static str,
        run: fn(&Job, &mut Shell) -> Result<(), Failure>,
        takes: fn(&[&Kind]) -> bool,
    ) -> Self {
        Self {
            name,
            run,
            takes,
            select: |_, _| {},
            need: Need::Solutions,
            in_light_batches: NoEngine,
        }
    }

    const fn on(self, select: fn(&mut Vec<&Case>, &Kind)) -> Self {
        Self { select, ..self }
    }

    const fn needs(self, need: Need) -> Self {
        Self { need, ..self }
    }

    const fn light(self, in_light_batches: Coverage) -> Self {
        Self { in_light_batches, ..self }
    }
}

fn are_edge_sets(kinds: &[&Kind]) -> bool {
    kinds.iter().all(|kind| kind.degrees.is_some())
}

fn is_one(kinds: &[&Kind]) -> bool {
    kinds.len() == 1
}

fn are_several(kinds: &[&Kind]) -> bool {
    kinds.len() > 1
}

fn has_proofs(kinds: &[&Kind]) -> bool {
    matches!(kinds, [kind] if kind.has_proofs)
}

fn is_colorings(kinds: &[&Kind]) -> bool {
    matches!(kinds, [kind] if kind.name == "colorings")
}

/// Keeps one graph, with a solution if any has one.
fn first(cases: &mut Vec<&Case>, kind: &Kind) {
    cases.sort_by_key(|case| case.count(kind) == 0);
    cases.truncate(1);
}

/// Keeps graphs while their lists fit in a number of lines that is enough for the whole census.
fn short_lists(cases: &mut Vec<&Case>, kind: &Kind) {
    let mut lines_left = 20_000 + 40 * cases.len() as u128;
    cases.retain(|case| {
        let fits = case.count(kind) <= lines_left;
        lines_left -= if fits { case.count(kind) } else { 0 };
        fits
    });
}

/// Proofs are the same for any engine, and long for a large graph.
fn few_without_solutions(cases: &mut Vec<&Case>, kind: &Kind) {
    cases.retain(|case| case.count(kind) == 0 && case.graph.vertices <= 30);
    cases.truncate(100);
}

fn few_solutions(cases: &mut Vec<&Case>, kind: &Kind) {
    cases.retain(|case| (2..=solutions::FEW).contains(&case.count(kind)));
    cases.truncate(20);
}

/// What one run of a check is about. Its graphs are in the file `graphs.s6`.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub cases: &'a [&'a Case],
    pub kinds: &'a [&'a Kind],
    pub constraints: &'a Constraints,
    pub engine: &'a Engine,
    /// Empty, or `--reduce` with its list, after a space.
    pub reductions: &'a str,
}

impl Job<'_> {
    /// A command for these graphs, constraints and engine.
    fn command(&self, verb: &str) -> String {
        format!("{verb} graphs.s6{} {}{}", self.constraints, self.engine.options, self.reductions)
    }

    fn lines_by_graph<'t>(&self, output: &'t str) -> Result<Vec<Vec<&'t str>>, String> {
        lines_by_graph(output, self.cases.len())
    }

    /// Judges the lines of each graph, and names the first graph that fails.
    fn judge(
        &self,
        lines: &[Vec<&str>],
        verdict: impl Fn(&Case, &[&str]) -> Result<(), String>,
    ) -> Result<(), Failure> {
        for (case, lines) in self.cases.iter().zip(lines) {
            verdict(case, lines).map_err(|fault| format!("graph {}: {fault}", case.sparse6))?;
        }
        Ok(())
    }

    /// Gives each graph its lines from the shard that owns it. No other shard may print it.
    fn join_shards_by_graph<'t>(
        &self,
        outputs: impl ExactSizeIterator<Item = &'t str>,
    ) -> Result<Vec<Vec<&'t str>>, String> {
        let shards = outputs.len();
        let mut joined = vec![Vec::new(); self.cases.len()];
        for (shard, output) in outputs.enumerate() {
            for (index, lines) in self.lines_by_graph(output)?.into_iter().enumerate() {
                if index % shards == shard {
                    joined[index] = lines;
                } else if !lines.is_empty() {
                    return Err(format!("shard {shard} printed graph {}", index + 1));
                }
            }
        }
        Ok(joined)
    }
}

/// Deals the lines of an output to the graphs whose numbers they begin with, in input order.
pub fn lines_by_graph(output: &str, graphs: usize) -> Result<Vec<Vec<&str>>, String> {
    let mut lines = vec![Vec::new(); graphs];
    let mut latest = 1;
    for line in output.lines() {
        let (number, rest) = line.split_once('\t').unwrap_or_default();
        let number = number.parse().ok().filter(|n| (latest..=graphs).contains(n));
        latest = number.ok_or_else(|| format!("the graph number of {line:?} is out of order"))?;
        lines[latest - 1].push(rest);
    }
    Ok(lines)
}

/// Runs a command as a few shards, each under settings of its own. `{}` in the command stands for
/// the shard's number.
pub fn run_shards(command: &str, shell: &mut Shell) -> Result<Vec<String>, Failure> {
    let shards = shell.choose(&[2, 2, 3, 5]);
    let run = |shard: usize| {
        let command = command.replace("{}", &shard.to_string());
        shell.run_limited(&format!("{command} --shard {shard}/{shards}"), 0)
    };
    (0..shards).map(run).collect()
}

/// Runs a count as a few shards, and gives what `merge` makes of them.
pub fn run_and_merge(count: &str, shell: &mut Shell) -> Result<String, Failure> {
    let shards = run_shards(&format!("{count} --checkpoint {{}}.tait"), shell)?.len();
    let files: String = (0..shards).map(|shard| format!(" {shard}.tait")).collect();
    shell.run(&format!("merge{files}"), 0)
}

pub fn expect_number(what: &str, found: usize, expected: u128) -> Result<(), String> {
    match found as u128 == expected {
        true => Ok(()),
        false => Err(format!("expected {expected} {what}, found {found}")),
    }
}

pub fn expect_lines(found: &[&str], expected: &[impl AsRef<str>]) -> Result<(), String> {
    for index in 0..found.len().max(expected.len()) {
        let (found, expected) = (found.get(index).copied(), expected.get(index).map(AsRef::as_ref));
        if found != expected {
            let show =
                |line: Option<&str>| line.map_or("no line".into(), |line| format!("{line:?}"));
            return Err(format!("expected {}, found {}", show(expected), show(found)));
        }
    }
    Ok(())
}
