//! The `backtrack` engine for palettes: depth first, with arc consistency.
//!
//! Each edge has a set of the colors that it may still take. When one shrinks, each of its two vertices
//! drops the colors of its other edges that are now in no allowed triple, and so on until nothing changes.
//! The search then gives one edge a color. If that leaves some edge with none, it takes that color away.
//!
//! With weights, each vertex also knows the least that it will have to pay. What the bound leaves over their
//! sum is the *slack*, and a triple that costs more than that is dropped too.
//!
//! - `network.rs` has the vertices and their triples. A piece behind a small cut can be one vertex of it.
//! - `shift.rs` moves costs along the edges, which gives a lower bound and leaves less slack.
//! - `domains.rs` has the sets of colors, and `descent.rs` the choices that have narrowed them.
//! - `restarts.rs` finds one coloring or shows that there is none, and `visit.rs` goes through all.

mod descent;
mod domains;
mod network;
mod queue;
mod restarts;
mod shift;
mod visit;

pub(crate) use network::{Network, Piece};
pub(crate) use restarts::{Finder, finder};
pub(crate) use visit::{Branch, count, estimate, list};

/// The words of a set that can hold the colors of any palette.
const MOST_WORDS: usize = crate::Palette::MAX_COLORS / 64;

/// Calls a generic function with the words that the sets of a palette's colors need.
macro_rules! with_words {
    ($palette:expr, $function:ident($($argument:expr),*)) => {
        match $palette.color_count() <= 64 {
            true => $function::<1>($($argument),*),
            false => $function::<{ super::MOST_WORDS }>($($argument),*),
        }
    };
}
use with_words;
