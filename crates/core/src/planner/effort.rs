//! How much planning a candidate deserves.

use super::problem::Request;
use crate::Error;
use crate::control::Control;
use crate::tuning::effort::{FIRST_HOPE, MOST_PLANNING, TRAILING_SHARE, deserved};
use crate::work::Work;

/// The account of one candidate's planning.
pub(super) struct Effort<'a> {
    /// The best estimate of any other candidate.
    pub rival: Work,
    /// The most planning that the options allow, and the most that a race allows in this turn.
    pub most: Work,
    pub turn: Work,
    pub spent: Work,
    /// Whether planning that was deserved has been refused because of `turn`.
    pub was_cut: bool,
    pub control: &'a dyn Control,
}

impl<'a> Effort<'a> {
    /// The account of one round of a race, for a candidate with no rival.
    pub fn of_a_turn(request: &Request<'a>, turn: Work) -> Self {
        let (most, control) =
            (request.options.most_planning().unwrap_or(MOST_PLANNING), request.control);
        Self { rival: Work::MAX, most, turn, spent: Work::ZERO, was_cut: false, control }
    }

    /// Whether to go on until the planning has taken `total`, for a candidate that is expected to take
    /// `seconds`. If so, that is counted as spent.
    pub fn allows(&mut self, total: Work, seconds: f64) -> Result<bool, Error> {
        let rival = self.rival.seconds();
        let at_stake = if seconds <= rival { seconds } else { TRAILING_SHARE * rival };
        self.control.check()?;
        if total >= deserved(at_stake).min(self.most) {
            return Ok(false);
        } else if total >= self.turn {
            self.was_cut = true;
            return Ok(false);
        }
        self.spent = total;
        self.control.admit(total).map(|()| true)
    }
}

/// The factor by which the next round of planning might lower an estimate. It seldom gains more than the
/// last rounds did, so a candidate that is far behind its rival is soon given up.
pub(super) struct Hope(f64);

impl Hope {
    pub fn new() -> Self {
        Self(FIRST_HOPE as f64)
    }

    pub fn may_catch_up(&self, seconds: f64, rival: Work) -> bool {
        seconds / self.0 <= rival.seconds()
    }

    /// Hears of a round that took the estimate from `before` to `after`.
    pub fn update(&mut self, before: f64, after: f64) {
        self.0 = (before / after).max(self.0.sqrt());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Limits;

    #[test]
    fn planning_is_a_share_of_what_is_at_stake() {
        let control = &Limits::default();
        let allows = |rival, turn, milliseconds| {
            let (most, spent) = (Work::millis(3000), Work::ZERO);
            let mut effort = Effort { rival, most, turn, spent, was_cut: false, control };
            (effort.allows(Work::millis(milliseconds), 100.0).unwrap(), effort.was_cut)
        };
        assert_eq!(allows(Work::MAX, Work::MAX, 1900), (true, false));
        assert_eq!(allows(Work::MAX, Work::MAX, 2100), (false, false));
        assert_eq!(allows(Work::millis(40_000), Work::MAX, 300), (false, false), "it is behind");
        assert_eq!(allows(Work::MAX, Work::millis(200), 300), (false, true), "the turn is short");
    }
}
