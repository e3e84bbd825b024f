//! `tait draw`: one graph's partition, coloring or cycle, as a picture.

use tait_core::{Color, Kind, Solution};
use tait_formats::Entry;
use tait_formats::picture::{MOST_VERTICES, Picture, Subject};
use tait_parallel::{Backend, Command, Error};

use super::Scope;
use super::verify::check::Checker;
use super::verify::claim::{Claim, Form};
use super::verify::palette::PaletteRules;
use crate::args::{self, LongRun, One, Shown};
use crate::identity::Identity;
use crate::session::{Session, StreamJob};
use crate::status::{Failure, Status, refuse, refuse_graph};

pub fn run(args: &args::Draw, session: &Session) -> Result<Status, Failure> {
    let extension = session
        .output_file()
        .and_then(|path| path.extension())
        .map(|e| e.to_string_lossy().to_lowercase());
    let is_dot = match extension.as_deref() {
        Some("dot" | "gv") => true,
        Some("svg") => false,
        None if !session.is_terminal() => false,
        _ => return refuse("draw needs -o FILE.svg, or -o FILE.dot for Graphviz"),
    };
    let scope = Scope::new(&args.constraints, &args.palette)?.weighed(args.weights.weighing());
    let show = match (args.show, &args.solution) {
        (Some(Shown::Partition), Some(_)) => {
            return refuse(
                "--solution is a coloring or a cycle, and --show asks for the partition",
            );
        }
        (Some(Shown::Partition), _) if scope.palette.is_some() => {
            return refuse("a palette applies to colorings, and --show asks for the partition");
        }
        (Some(show), _) => show,
        (None, _) if scope.palette.is_some() => Shown::Coloring,
        (None, Some(text)) if text.contains("\"coloring\":") || is_letters(text) => Shown::Coloring,
        (None, None) if args.constraints.is_empty() => Shown::Partition,
        (None, _) => Shown::Cycle,
    };
    scope.check(&[show.kind()])?;
    if let (Some(weighing), Some(_)) = (scope.weighing, &args.solution) {
        return refuse(format!(
            "{} chooses the solution to draw, so it takes no --solution",
            weighing.option()
        ));
    }
    let long_run = LongRun::default();
    let stream_job = StreamJob {
        single_graph: Some("draw takes just one graph"),
        ..StreamJob::new(&args.input, &args.method, &long_run, Identity::Unsaved("draw"))
    };
    session.stream(stream_job, String::new(), &Drawing { args, scope, show, is_dot }, |report| {
        match report.graphs > report.skipped {
            true => Ok(Vec::new()),
            false => refuse("the input has no graph to draw"),
        }
    })
}

/// Whether the last column is one word of the letters r, g and b.
fn is_letters(text: &str) -> bool {
    text.trim()
        .rsplit('\t')
        .next()
        .is_some_and(|column| column.chars().all(|letter| "rgb".contains(letter)))
}

struct Drawing<'a> {
    args: &'a args::Draw,
    scope: Scope<'a>,
    show: Shown,
    is_dot: bool,
}

impl Command for Drawing<'_> {
    fn answer(&self, entry: &Entry, backend: &mut Backend) -> Result<(), Error> {
        if entry.graph.vertex_count() > MOST_VERTICES {
            return refuse_graph(format!("draw takes at most {MOST_VERTICES} vertices"));
        }
        let subject = match (self.show, &self.args.solution) {
            (Shown::Partition, _) => {
                let kinds: &[Kind] = if entry.graph.is_cubic() {
                    &[Kind::Colorings, Kind::Cycles]
                } else {
                    &[Kind::Colorings]
                };
                Subject::Partition(
                    backend
                        .plan(&entry.graph, &self.args.constraints.question(entry, kinds)?)?
                        .soft()
                        .collect(),
                )
            }
            (_, Some(text)) => self.given(entry, text.trim())?,
            (_, None) => self.found(entry, backend)?,
        };
        let Some(picture) = Picture::new(entry, subject) else {
            return refuse_graph("it cannot be drawn");
        };
        backend
            .text()
            .extend(if self.is_dot { picture.to_dot() } else { picture.to_svg() }.into_bytes());
        Ok(())
    }
}

impl Drawing<'_> {
    fn given(&self, entry: &Entry, text: &str) -> Result<Subject, Error> {
        let what = if self.show == Shown::Cycle { One::Cycle } else { One::Coloring };
        let form = Form::new(what, self.scope.palette.is_some());
        let claim = match Claim::parse_line(text, form) {
            Ok((_, claim)) => claim.ok_or_else(|| "it says that there is none".into()),
            Err(_) => Claim::parse(text, form),
        };
        let rules = self.scope.palette.as_ref().map(PaletteRules::new);
        let checker = Checker::new(entry.clone(), &self.args.constraints, rules.as_ref())?;
        let (marks, claim) = claim
            .and_then(|claim| Ok((checker.check(&claim)?, claim)))
            .or_else(|fault| refuse_graph(format!("--solution: {fault}")))?;
        Ok(match claim {
            Claim::Edges { .. } => Subject::Cycle(marks.iter().map(|&mark| mark == 1).collect()),
            Claim::PaletteColoring { .. } => self.by_palette(marks.into_iter().map(usize::from)),
            Claim::Coloring(letters) => {
                let colors = letters.chars().flat_map(|letter| {
                    [Color::Red, Color::Green, Color::Blue]
                        .into_iter()
                        .find(|c| c.letter() == letter)
                });
                Subject::Coloring(colors.collect())
            }
        })
    }

    fn found(&self, entry: &Entry, backend: &mut Backend) -> Result<Subject, Error> {
        let (graph, kind) = (&entry.graph, self.show.kind());
        let question = self.scope.question(entry, kind)?;
        let mut note = None;
        let found = backend.find(graph, &question, |solution, _| match solution {
            Solution::Coloring(coloring) => {
                Some(Subject::Coloring(graph.edges().map(|edge| coloring.color(edge)).collect()))
            }
            Solution::Cycle(cycle) => {
                Some(Subject::Cycle(graph.edges().map(|edge| cycle.contains(edge)).collect()))
            }
            Solution::PaletteColoring(coloring) => {
                note = self.scope.weight_note(entry, coloring.weight());
                Some(self.by_palette(graph.edges().map(|edge| coloring.color(edge))))
            }
            _ => None,
        })?;
        note.into_iter().for_each(|note| backend.remark(note));
        found.flatten().map_or_else(|| refuse_graph(format!("it has no {kind} to draw")), Ok)
    }

    fn by_palette(&self, colors: impl Iterator<Item = usize>) -> Subject {
        let colored = |palette| Subject::PaletteColoring(palette, colors.collect());
        self.scope.palette.clone().map_or(Subject::Graph, colored)
    }
}
