//! How much planning a way of answering deserves.

use super::planner::Request;
use crate::Error;
use crate::tuning::effort::{FIRST_HOPE, TRAILING_SHARE, deserved};

impl Request<'_> {
    /// Whether planning that takes so many seconds in all is worth it, for a way that is expected to take
    /// `own` seconds, where the best other way takes `other`.
    pub(super) fn allows_effort(&self, spent: f64, own: f64, other: f64) -> Result<bool, Error> {
        let most = self.options.most_planning();
        let work = if own <= other { own } else { TRAILING_SHARE * other };
        let is_worthwhile = spent < deserved(work).min(self.budget).min(most);
        self.control.check()?;
        match is_worthwhile && spent > deserved(self.control.work_budget()) {
            true => Err(Error::Deferred),
            false => Ok(is_worthwhile),
        }
    }
}

/// How many times faster the next round of planning might make a way. It seldom gains more than the last
/// rounds did, so a way that is far behind another is soon given up.
pub(super) struct Hope(f64);

impl Hope {
    pub fn new() -> Self {
        Self(FIRST_HOPE)
    }

    pub fn may_catch_up(&self, own: f64, other: f64) -> bool {
        own / self.0 <= other
    }

    /// Hears of a round that took the estimate from `before` to `after`.
    pub fn update(&mut self, before: f64, after: f64) {
        self.0 = (before / after).max(self.0.sqrt());
    }
}
