//! Between the live types and the frozen ones of the checkpoint.

use super::v1;
use crate::engines::sweep::{Joined, SavedBlock, SavedLayer, SavedSweep};
use crate::plan::{Goal, Scheme};
use crate::{Count, Engine, Kind, Shard, Tally};

/// A live type that has a form in the checkpoint.
pub trait Stored: Sized {
    /// Its frozen twin.
    type Form;

    /// `None` if the format cannot hold it.
    fn store(self) -> Option<Self::Form>;

    /// `None` if no run could have saved this, so that the file is damaged.
    fn load(form: Self::Form) -> Option<Self>;
}

impl<T: Stored> Stored for Vec<T> {
    type Form = Vec<T::Form>;

    fn store(self) -> Option<Self::Form> {
        self.into_iter().map(T::store).collect()
    }

    fn load(form: Self::Form) -> Option<Self> {
        form.into_iter().map(T::load).collect()
    }
}

impl<T: Stored> Stored for Option<T> {
    type Form = Option<T::Form>;

    fn store(self) -> Option<Self::Form> {
        self.map_or(Some(None), |value| value.store().map(Some))
    }

    fn load(form: Self::Form) -> Option<Self> {
        form.map_or(Some(None), |form| T::load(form).map(Some))
    }
}

/// Pairs the variants of a live enum with those of the frozen one.
macro_rules! stored_enum {
    ($name:ident: $($live:ident = $frozen:ident),*) => {
        impl Stored for $name {
            type Form = v1::$name;

            fn store(self) -> Option<Self::Form> {
                let pairs = [$((Self::$live, v1::$name::$frozen)),*];
                pairs.into_iter().find(|pair| pair.0 == self).map(|pair| pair.1)
            }

            fn load(form: Self::Form) -> Option<Self> {
                let pairs = [$((Self::$live, v1::$name::$frozen)),*];
                pairs.into_iter().find(|pair| pair.1 == form).map(|pair| pair.0)
            }
        }
    };
}

stored_enum!(Kind: Colorings = Colorings, Cycles = Cycles, Matchings = Matchings, Paths = Paths);
stored_enum!(Goal: Count = Count, List = List, Find = Find, Rank = Rank);
stored_enum!(Engine: Paper = Paper, Search = Search, Sweep = Sweep);
stored_enum!(Scheme: Labelled = Labelled, Renamed = Renamed, EvenFactors = EvenFactors, Pairings = Cycles, EdgeSets = Matchings, OpenPairings = OpenPaths, ColorBits = ColorBits);

/// The kinds in the order of their bits in a plan.
pub(super) const KINDS: [Kind; 4] = [Kind::Colorings, Kind::Cycles, Kind::Matchings, Kind::Paths];

impl Stored for SavedBlock {
    type Form = v1::Block;

    fn store(self) -> Option<Self::Form> {
        Some(v1::Block { states: self.states, limbs: self.limbs as u64, counts: self.counts })
    }

    fn load(form: Self::Form) -> Option<Self> {
        Some(Self {
            states: form.states,
            limbs: size(form.limbs)?,
            counts: form.counts,
            costs: Vec::new(),
        })
    }
}

impl Stored for SavedLayer {
    type Form = v1::Layer;

    fn store(self) -> Option<Self::Form> {
        Some(v1::Layer { done: self.done as u64, blocks: self.blocks.store()? })
    }

    fn load(form: Self::Form) -> Option<Self> {
        Some(Self { done: size(form.done)?, blocks: Stored::load(form.blocks)? })
    }
}

/// A table of a tree, with its node.
impl Stored for (usize, SavedBlock) {
    type Form = (u64, v1::Block);

    fn store(self) -> Option<Self::Form> {
        Some((self.0 as u64, self.1.store()?))
    }

    fn load((node, block): Self::Form) -> Option<Self> {
        Some((size(node)?, SavedBlock::load(block)?))
    }
}

impl Stored for SavedSweep {
    type Form = v1::Snapshot;

    fn store(self) -> Option<Self::Form> {
        let [left, right] = self.layers.map(SavedLayer::store);
        Some(v1::Snapshot {
            layers: [left?, right?],
            join_bits: self.joined.bits,
            joined_parts: self.joined.parts as u64,
            joined_sum: self.joined.sum.store()?,
        })
    }

    fn load(form: Self::Form) -> Option<Self> {
        let [left, right] = form.layers.map(SavedLayer::load);
        let (parts, sum) = (size(form.joined_parts)?, Count::load(form.joined_sum)?);
        Some(Self { layers: [left?, right?], joined: Joined { bits: form.join_bits, parts, sum } })
    }
}

impl Stored for Tally {
    type Form = v1::Tally;

    fn store(self) -> Option<Self::Form> {
        Some(self.to_texts().map(|text| text.map(v1::Text)))
    }

    fn load(form: Self::Form) -> Option<Self> {
        Self::from_texts(&form.map(|text| text.map(|text| text.0))).ok()
    }
}

impl Stored for Count {
    type Form = v1::Text;

    fn store(self) -> Option<Self::Form> {
        Some(v1::Text(self.to_string()))
    }

    fn load(form: Self::Form) -> Option<Self> {
        form.0.parse().ok()
    }
}

impl Stored for Shard {
    type Form = v1::Shard;

    fn store(self) -> Option<Self::Form> {
        Some(v1::Shard { index: self.index(), count: self.count() })
    }

    fn load(form: Self::Form) -> Option<Self> {
        Self::new(form.index, form.count)
    }
}

pub(super) fn size(number: u64) -> Option<usize> {
    number.try_into().ok()
}
