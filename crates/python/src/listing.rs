//! Every solution, a page at a time. Nothing runs between two pages.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use tait_core::{Solution, Solutions};
use tait_parallel::Error;

use crate::error::exception;
use crate::limits::{Limits, Watch};
use crate::page::Page;
use crate::verbs::Question;

/// A page holds about this many numbers at most.
const PAGE_NUMBERS: usize = 1 << 16;

#[pyclass(module = "pytait._native")]
pub struct Listing {
    asked: Py<Question>,
    limits: Py<Limits>,
    watch: Watch,
    /// Python demands a type that threads can share. Only one at a time can call `next_page`.
    state: Mutex<State>,
}

enum State {
    Fresh,
    /// The next page has up to so many solutions. That doubles, so that the first ones come soon.
    Running(Box<Solutions>, usize),
    Finished,
}

#[pymethods]
impl Listing {
    #[new]
    fn new(asked: Py<Question>, limits: Py<Limits>) -> Self {
        Self { asked, limits, watch: Watch::default(), state: Mutex::new(State::Fresh) }
    }

    /// The page is empty once there are no more, or an exception has been raised.
    fn next_page(&mut self, py: Python) -> PyResult<Page> {
        let (asked, limits) = (self.asked.get(), self.limits.get());
        let state = self.state.get_mut().unwrap_or_else(PoisonError::into_inner);
        let (solutions, size) = match std::mem::replace(state, State::Finished) {
            State::Finished => return Ok(Page::default()),
            State::Running(solutions, size) => (Some(solutions), size),
            State::Fresh => match whole_list(py, asked, limits)? {
                Some(page) => return Ok(page),
                None => (None, 1),
            },
        };
        limits.check(py)?;
        let fill = || -> Result<_, Error> {
            let mut solutions = match solutions {
                Some(solutions) => solutions,
                None => Box::new(
                    limits.runner(&self.watch)?.solutions(&asked.graph().graph, &asked.question)?,
                ),
            };
            let mut page = Page::default();
            for solution in solutions.by_ref().take(size) {
                page.push(asked.graph(), solution?);
            }
            Ok((solutions, page))
        };
        let (solutions, page) =
            limits.supervise(py, &self.watch, fill)?.map_err(|error| exception("", &error))?;
        if page.solutions == size {
            *state = State::Running(solutions, most_in_a_page(asked).min(2 * size));
        }
        Ok(page)
    }
}

/// All solutions, if they take only a moment and a page.
fn whole_list(py: Python, asked: &Question, limits: &Limits) -> PyResult<Option<Page>> {
    let (graph, most) = (&asked.graph().graph, most_in_a_page(asked));
    let page = limits.try_briefly(py, graph, |solver| {
        let mut page = Page::default();
        solver.list(graph, &asked.question, &mut |solution: Solution| {
            page.push(asked.graph(), solution.into_owned());
            if page.solutions < most { Continue(()) } else { Break(()) }
        })?;
        Ok(page)
    })?;
    Ok(page.filter(|page| page.solutions < most))
}

fn most_in_a_page(asked: &Question) -> usize {
    PAGE_NUMBERS.div_ceil(1 + asked.graph().graph.edge_count())
}
