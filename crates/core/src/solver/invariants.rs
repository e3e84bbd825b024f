//! Invariants: properties of a graph that come down to its colorings, cycles, paths and matchings.
//!
//! The table here drives the library, the command and its help. Each invariant that is more than one verb
//! has a file, which begins with its definition, or a function in `palettes.rs`. `inquiry.rs` has what they share.

mod circular_flow;
mod circumference;
mod critical;
mod cyclic_connectivity;
mod defect;
mod hamiltonian_connected;
mod hypohamiltonian;
mod inquiry;
mod kempe_classes;
mod least_cost;
mod matchings;
mod oddness;
mod palettes;
mod perfect_colorings;
mod resistance;
mod snark;
mod value;

use std::fmt;

use inquiry::Inquiry;
pub(super) use inquiry::Known;
pub use value::{Value, ValueType};

use crate::{Error, Fraction, Kind};

/// How an invariant is worked out.
#[derive(Clone, Copy)]
enum Method {
    /// Whether there is a solution of a kind.
    Exists(Kind),
    /// How many solutions there are.
    Solutions(Kind),
    Test(fn(&mut Inquiry) -> Result<bool, Error>),
    Number(fn(&mut Inquiry) -> Result<Option<usize>, Error>),
    Count(fn(&mut Inquiry) -> Result<Option<u64>, Error>),
    Fraction(fn(&mut Inquiry) -> Result<Option<Fraction>, Error>),
    /// Whether a cubic graph has a coloring by this palette.
    Conjecture(&'static str),
}

macro_rules! invariants {
    ($($variant:ident = $name:literal, $method:expr, $definition:literal;)*) => {
        /// A property of a graph that does not depend on its labels. Each is defined on every graph.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Invariant {
            $(#[doc = $definition] $variant,)*
        }

        impl Invariant {
            /// All of them, about the cheapest first. Later releases may add more, in any place.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name in lower case, such as `"matching-index"`.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            /// Its definition, in a line.
            pub fn definition(self) -> &'static str {
                [$($definition),*][self as usize]
            }

            fn method(self) -> Method {
                use Method::*;
                match self {
                    $(Self::$variant => $method,)*
                }
            }
        }
    };
}

invariants! {
    Girth = "girth", Number(|inquiry| Ok(inquiry.graph.girth())),
        "The length of a shortest cycle, where a loop has length 1";
    Colorable = "colorable", Exists(Kind::Colorings), "Has a 3-edge coloring";
    Hamiltonian = "hamiltonian", Exists(Kind::Cycles), "Has a Hamiltonian cycle";
    Traceable = "traceable", Exists(Kind::Paths), "Has a Hamiltonian path";
    Snark = "snark", Test(snark::holds),
        "Is cubic, uncolorable, connected and of girth at least 5, with no cyclic cut of under 4 edges";
    CyclicConnectivity = "cyclic-connectivity", Number(cyclic_connectivity::of),
        "The fewest edges whose removal leaves two components with cycles";
    Hypohamiltonian = "hypohamiltonian", Test(hypohamiltonian::holds),
        "Has no Hamiltonian cycle, and removing any one vertex gives it one";
    K2Hypohamiltonian = "k2-hypohamiltonian", Test(hypohamiltonian::holds_for_pairs),
        "Has no Hamiltonian cycle, and removing any two adjacent vertices gives it one";
    Critical = "critical", Test(critical::for_adjacent),
        "Is uncolorable, and removing any two adjacent vertices makes it colorable";
    Bicritical = "bicritical", Test(critical::for_all),
        "Is uncolorable, and removing any two vertices makes it colorable";
    Cocritical = "cocritical", Test(critical::for_others),
        "Is uncolorable, and removing any two vertices that are not adjacent makes it colorable";
    Resistance = "resistance", Number(resistance::of),
        "The fewest edges whose removal leaves a colorable graph";
    Oddness = "oddness", Number(oddness::of), "The fewest odd cycles in a 2-factor of a cubic graph";
    Circumference = "circumference", Number(circumference::of), "The most vertices on a cycle";
    Colorings = "colorings", Solutions(Kind::Colorings), "The number of 3-edge colorings";
    Cycles = "cycles", Solutions(Kind::Cycles), "The number of Hamiltonian cycles";
    Matchings = "matchings", Solutions(Kind::Matchings), "The number of perfect matchings";
    Defect = "defect", Number(defect::of),
        "The fewest edges of a cubic graph that three perfect matchings leave uncovered";
    MatchingIndex = "matching-index", Number(palettes::matching_index),
        "The fewest perfect matchings that cover all edges of a cubic graph";
    HamiltonianConnected = "hamiltonian-connected", Test(hamiltonian_connected::holds),
        "Has a Hamiltonian path between every two vertices";
    Paths = "paths", Solutions(Kind::Paths), "The number of Hamiltonian paths";
    PerfectColorings = "perfect-colorings", Count(perfect_colorings::of),
        "The number of colorings of a cubic graph whose three Tait cycles are all Hamiltonian";
    KempeClasses = "kempe-classes", Count(kempe_classes::of),
        "The number of classes of colorings under swaps along two-colored paths and cycles";
    FanRaspaud = "fan-raspaud", Conjecture("fan-raspaud"),
        "Is cubic, and has three perfect matchings with no common edge";
    BergeFulkerson = "berge-fulkerson", Conjecture("fulkerson"),
        "Is cubic, and has six perfect matchings that cover each edge twice";
    FiveCdc = "five-cdc", Conjecture("cdc:5"), "Is cubic, and has a 5-cycle double cover";
    PetersenColorable = "petersen-colorable", Conjecture("petersen"),
        "Is cubic, and has a Petersen coloring";
    NormalChromaticIndex = "normal-chromatic-index", Number(palettes::normal_chromatic_index),
        "The fewest colors, up to 7, in a normal edge coloring of a cubic graph";
    CircularFlowNumber = "circular-flow-number", Fraction(circular_flow::of),
        "The least P/Q for which a cubic graph has a nowhere-zero circular flow";
}

impl Invariant {
    /// The one of this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|invariant| invariant.name() == name)
    }

    /// What its values are, where it is defined.
    pub fn value_type(self) -> ValueType {
        match self.method() {
            Method::Exists(_) | Method::Test(_) | Method::Conjecture(_) => ValueType::Test,
            Method::Number(_) => ValueType::Number,
            Method::Fraction(_) => ValueType::Fraction,
            Method::Solutions(_) | Method::Count(_) => ValueType::Count,
        }
    }

    /// The kind of solution, if it only says whether there is one, or how many there are.
    pub fn kind(self) -> Option<Kind> {
        match self.method() {
            Method::Exists(kind) | Method::Solutions(kind) => Some(kind),
            _ => None,
        }
    }
}

impl fmt::Display for Invariant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
