//! End-to-end tests of the `tait` binary.

#![cfg(unix)]

mod checkpoints;
mod contract;
mod crosscheck;
mod decisions;
mod drawing;
mod explain;
mod format_1;
mod format_2;
mod formats;
mod harness;
mod invariants;
mod known_answers;
mod layers;
mod manual;
mod palette_checks;
mod palette_runs;
mod palettes;
mod paths_and_matchings;
mod pieces;
mod pipes;
mod proofs;
mod race;
mod serialized;
mod shards;
mod slurm;
mod usage;
mod verify;
