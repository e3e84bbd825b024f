//! Progress on standard error: a bar on a terminal, and plain lines in a log.

use std::collections::VecDeque;
use std::io::IsTerminal;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressStyle};
use tait_parallel::Progress;

use crate::args::{General, When};
use crate::lock;

/// Nothing is shown for a shorter run.
const DELAY: Duration = Duration::from_secs(1);
const FRAME: Duration = Duration::from_millis(100);
const BAR_STEPS: u64 = 1000;
/// Rates are taken over at least this long.
const RATE_SPAN: Duration = Duration::from_secs(5);

/// Its clones are the same display.
#[derive(Clone)]
pub struct Display {
    latest: Arc<Mutex<Progress>>,
    /// `None` if progress is not shown, or no longer.
    screen: Arc<Mutex<Option<Screen>>>,
}

struct Screen {
    is_terminal: bool,
    bar: Option<ProgressBar>,
    next_frame: Duration,
    /// Recent frames, the oldest first.
    history: VecDeque<(Duration, Progress)>,
    /// The first that was seen of the fraction now shown. A resumed run does not begin at 0.
    origin: Option<(Duration, Completion)>,
}

/// The whole input, or the graph after so many others, and how much of that is done.
#[derive(Clone, Copy)]
struct Completion {
    graph: Option<u64>,
    fraction: f64,
}

impl Display {
    pub fn new(general: &General) -> Self {
        let is_terminal = std::io::stderr().is_terminal();
        let is_shown = !general.quiet
            && (general.progress == When::Always || general.progress == When::Auto && is_terminal);
        let screen = Screen {
            is_terminal,
            bar: None,
            next_frame: Duration::ZERO,
            history: VecDeque::new(),
            origin: None,
        };
        Self { latest: Arc::default(), screen: Arc::new(Mutex::new(is_shown.then_some(screen))) }
    }

    /// What a runner should call with its progress, if any is shown.
    pub fn listener(&self) -> Option<impl FnMut(&Progress) + Send + use<>> {
        let latest = self.latest.clone();
        lock(&self.screen)
            .is_some()
            .then_some(move |progress: &Progress| *lock(&latest) = *progress)
    }

    /// It never waits for a thread that is stuck in a write.
    pub fn tick(&self, now: Duration) {
        if let Ok(mut screen) = self.screen.try_lock() {
            let progress = *lock(&self.latest);
            screen.iter_mut().for_each(|screen| screen.draw(now, progress));
        }
    }

    /// Takes the bar off the terminal while something else is written there.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        match lock(&self.screen).as_ref().and_then(|screen| screen.bar.as_ref()) {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    pub fn clear(&self) {
        // A frame takes far less than these attempts.
        let screen = (0..100).find_map(|_| {
            self.screen
                .try_lock()
                .inspect_err(|_| std::thread::sleep(Duration::from_millis(1)))
                .ok()
        });
        screen.and_then(|mut screen| screen.take()?.bar).inspect(ProgressBar::finish_and_clear);
    }
}

impl Screen {
    fn draw(&mut self, now: Duration, progress: Progress) {
        let of_graph =
            progress.fraction.map(|fraction| Completion { graph: Some(progress.graphs), fraction });
        let completion =
            progress.input.map(|fraction| Completion { graph: None, fraction }).or(of_graph);
        if self.origin.map(|(_, first)| first.graph)
            != completion.map(|completion| completion.graph)
        {
            self.origin = completion.map(|completion| (now, completion));
        }
        if now < self.next_frame {
            return;
        }
        while self.history.get(1).is_some_and(|&(then, _)| now - then > RATE_SPAN) {
            self.history.pop_front();
        }
        let (then, before) = self.history.front().copied().unwrap_or_default();
        self.history.push_back((now, progress));
        if now < DELAY {
            self.next_frame = DELAY;
            return;
        }
        let mut parts = vec![format!("{} elapsed", span(now.as_secs_f64()))];
        parts.extend(rate(&before, &progress, (now - then).as_secs_f64()));
        if let (Some(completion), Some((since, first))) = (completion, self.origin) {
            parts.insert(0, format!("{:.1}%", 100.0 * completion.fraction));
            let speed = (completion.fraction - first.fraction) / (now - since).as_secs_f64();
            if parts.len() == 2 && speed > 0.0 {
                parts.push(format!("{:.2}%/s", 100.0 * speed));
            }
            parts.push(format!("ETA {}", span((1.0 - completion.fraction) / speed)));
        }
        if let Some(Completion { fraction, .. }) = of_graph.filter(|_| progress.graphs > 0) {
            parts.push(format!("graph {} at {:.0}%", progress.graphs + 1, 100.0 * fraction));
        }
        parts.extend(progress.activity.map(|activity| format!("trying {activity}")));
        self.show(now, completion.map(|completion| completion.fraction), parts.join(", "));
    }

    fn show(&mut self, now: Duration, fraction: Option<f64>, text: String) {
        if !self.is_terminal {
            // A log gets a line a second at first, and fewer as the run grows long.
            self.next_frame = now + (now / 10).clamp(DELAY, Duration::from_secs(300));
            return crate::tell(format_args!("tait: {text}"));
        }
        self.next_frame = now + FRAME;
        let bar = self.bar.get_or_insert_with(|| {
            ProgressBar::with_draw_target(Some(BAR_STEPS), ProgressDrawTarget::stderr())
        });
        let template = if fraction.is_some() {
            "{bar:20.cyan/blue} {wide_msg}"
        } else {
            "{spinner} {wide_msg}"
        };
        bar.set_style(
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
        bar.set_position((fraction.unwrap_or(0.0) * BAR_STEPS as f64) as u64);
        bar.set_message(text);
        bar.tick();
    }
}

/// The rate of the coarsest thing that is moving.
fn rate(before: &Progress, now: &Progress, seconds: f64) -> Option<String> {
    let per_second =
        |from: u64, to: u64| (to > from).then(|| magnitude((to - from) as f64 / seconds));
    let graphs = per_second(before.graphs.max(1), now.graphs)
        .map(|rate| format!("{} graphs, {rate} graphs/s", HumanCount(now.graphs)));
    graphs
        .or_else(|| {
            per_second(before.solutions, now.solutions).map(|rate| format!("{rate} solutions/s"))
        })
        .or_else(|| per_second(before.steps, now.steps).map(|rate| format!("{rate} steps/s")))
}

fn magnitude(number: f64) -> String {
    let (scale, prefix) = [(1e9, "G"), (1e6, "M"), (1e3, "k")]
        .into_iter()
        .find(|unit| number >= unit.0)
        .unwrap_or((1.0, ""));
    format!("{:.1}{prefix}", number / scale)
}

/// A length of time, to two units at most.
pub fn span(seconds: f64) -> String {
    const YEAR: f64 = 365.25 * 86_400.0;
    let whole = seconds.round() as u64;
    match seconds {
        _ if !seconds.is_finite() || seconds < 0.0 => "unknown".into(),
        ..59.5 => format!("{whole}s"),
        ..3599.5 => format!("{}m {:02}s", whole / 60, whole % 60),
        ..86_399.5 => format!("{}h {:02}m", whole / 3600, whole / 60 % 60),
        ..YEAR => format!("{}d {}h", whole / 86_400, whole / 3600 % 24),
        ..3e10 => format!("{:.1} years", seconds / YEAR),
        _ => format!("{:.0e} years", seconds / YEAR),
    }
}
