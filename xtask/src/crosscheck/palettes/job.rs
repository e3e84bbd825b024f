//! What one run of a check is about.

use super::super::checks::lines_by_graph;
use super::super::engines::Engine;
use super::super::shell::{Failure, Shell};
use super::cases::{Case, Goal};
use super::model::{Model, Source};

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub cases: &'a [&'a Case<'a>],
    pub model: &'a Model,
    pub goal: Goal,
    pub engine: &'a Engine,
    /// Empty, or `--reduce` with its list, after a space.
    pub reductions: &'a str,
}

impl Job<'_> {
    /// Whether its engine meets the colorings one by one.
    pub fn is_search(&self) -> bool {
        matches!(self.engine.name, "backtrack" | "sat")
    }

    pub fn write_files(&self, shell: &mut Shell) {
        shell.write("graphs.s6", &Vec::from_iter(self.cases.iter().map(|case| &case.sparse6)));
        if let Source::File(lines) = &self.model.source {
            shell.write("palette", lines);
        }
    }

    /// The arguments that name the graphs and the palette.
    pub fn input(&self) -> String {
        match &self.model.source {
            Source::Name(name) => format!("graphs.s6 --palette {name}"),
            Source::File(_) => "graphs.s6 --palette-file palette".into(),
        }
    }

    pub fn command(&self, verb: &str) -> String {
        format!("{verb} {}{} {}{}", self.input(), self.goal, self.engine.options, self.reductions)
    }

    /// Judges each graph's lines in all the outputs, and names the first graph that fails.
    pub fn judge(
        &self,
        outputs: &[impl AsRef<str>],
        verdict: impl Fn(&Case, &[&str]) -> Result<(), String>,
    ) -> Result<(), Failure> {
        let dealt = outputs.iter().map(|output| lines_by_graph(output.as_ref(), self.cases.len()));
        let dealt: Vec<_> = dealt.collect::<Result<_, _>>()?;
        for (index, case) in self.cases.iter().enumerate() {
            let lines = Vec::from_iter(dealt.iter().flat_map(|lines| &lines[index]).copied());
            verdict(case, &lines).map_err(|fault| format!("graph {}: {fault}", case.sparse6))?;
        }
        Ok(())
    }
}
