//! The names of the methods, and the lines of `--explain`.

use std::fmt::{self, Display};
use std::ops::BitOrAssign;

use crate::Engine;
use crate::control::Control;
use crate::work::Work;

/// What can answer a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Engine(Engine),
    /// A quick search for one solution.
    Quick,
    /// An argument that there is no solution, with no search.
    Reduction,
    /// An invariant's own algorithm.
    Direct,
    /// A list that its race has finished in an earlier run.
    Checkpoint,
}

impl Method {
    const OTHERS: [Self; 4] = [Self::Quick, Self::Reduction, Self::Direct, Self::Checkpoint];

    pub fn name(self) -> &'static str {
        match self {
            Self::Engine(engine) => engine.name(),
            Self::Quick => "quick",
            Self::Reduction => "reduction",
            Self::Direct => "direct",
            Self::Checkpoint => "checkpoint",
        }
    }

    pub fn engine(self) -> Option<Engine> {
        if let Self::Engine(engine) = self { Some(engine) } else { None }
    }

    #[inline]
    fn bit(self) -> u16 {
        match self {
            Self::Quick => 1,
            Self::Reduction => 2,
            Self::Direct => 4,
            Self::Checkpoint => 8,
            Self::Engine(engine) => 16 << engine as u8,
        }
    }
}

/// A set of methods.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Methods(u16);

impl Methods {
    #[inline]
    pub fn insert(&mut self, method: Method) {
        self.0 |= method.bit();
    }

    pub fn iter(self) -> impl Iterator<Item = Method> {
        let all = Engine::ALL.iter().copied().map(Method::Engine).chain(Method::OTHERS);
        all.filter(move |method| self.0 & method.bit() != 0)
    }
}

impl FromIterator<Method> for Methods {
    fn from_iter<I: IntoIterator<Item = Method>>(methods: I) -> Self {
        Self(methods.into_iter().fold(0, |bits, method| bits | method.bit()))
    }
}

impl BitOrAssign for Methods {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl Display for Methods {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.iter().map(Method::name)).join(", "))
    }
}

/// One line about something that was weighed or tried.
pub(crate) struct Entry<'a> {
    pub name: &'a dyn Display,
    pub estimate: Option<Work>,
    pub work: Work,
    pub outcome: &'a dyn Display,
}

impl Entry<'_> {
    #[inline]
    pub fn tell(self, control: &dyn Control) {
        if control.is_explained() {
            control.explain(&self.to_string());
        }
    }
}

impl Display for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, estimate, work, outcome } = self;
        match estimate {
            Some(estimate) => write!(f, "  {name}: estimate {estimate}, work {work}; {outcome}"),
            None => write!(f, "  {name}: no estimate, work {work}; {outcome}"),
        }
    }
}
