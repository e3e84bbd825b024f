//! The tests of `filter`: an option for each invariant, and two for the opposite of one.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use tait_core::{Invariant, ValueType};

use super::Range;

/// The options that ask for a test to fail, and their help.
const OPPOSITES: [(&str, Invariant, &str); 2] = [
    ("uncolorable", Invariant::Colorable, "Has no 3-edge coloring"),
    ("non-hamiltonian", Invariant::Hamiltonian, "Has no Hamiltonian cycle"),
];

/// The range that each named invariant must lie in, where yes is 1 and no is 0.
pub struct Conditions(pub Vec<(Invariant, Range)>);

impl Args for Conditions {
    fn augment_args(command: Command) -> Command {
        let flag = |name, help| {
            Arg::new(name).long(name).help(help).action(ArgAction::SetTrue).help_heading("Tests")
        };
        let option = |invariant: &Invariant| {
            let flag = flag(invariant.name(), invariant.definition());
            let parse = match invariant.value_type() {
                ValueType::Test => return flag,
                ValueType::Fraction => Range::parse_fractions,
                _ => Range::parse_counts,
            };
            flag.action(ArgAction::Set)
                .value_name("RANGE")
                .value_parser(parse)
                .help_heading("Numbers, where RANGE is N, A:B, A: or :B")
        };
        let opposites =
            OPPOSITES.map(|(name, test, help)| flag(name, help).conflicts_with(test.name()));
        command.args(opposites).args(Invariant::ALL.iter().map(option))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Conditions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let flag = |name, value| matches.get_flag(name).then(|| Range::only(value));
        let given = Invariant::ALL.iter().map(|&invariant| match invariant.value_type() {
            ValueType::Test => (invariant, flag(invariant.name(), 1)),
            _ => (invariant, matches.get_one(invariant.name()).cloned()),
        });
        let all = given.chain(OPPOSITES.map(|(name, test, _)| (test, flag(name, 0))));
        Ok(Self(all.filter_map(|(invariant, range)| Some((invariant, range?))).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|conditions| *self = conditions)
    }
}
