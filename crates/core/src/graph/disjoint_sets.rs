//! Union-find.

/// A partition of `0..len`, in which each set is named by one of its members.
pub(crate) struct DisjointSets(Vec<u32>);

impl DisjointSets {
    pub fn new(len: usize) -> Self {
        Self((0..len as u32).collect())
    }

    /// The name of a member's set.
    pub fn find(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            let above = self.0[self.0[member as usize] as usize];
            self.0[member as usize] = above;
            member = above;
        }
        member
    }

    /// Adds the set of `member` to that of `into`, which keeps its name.
    pub fn unite(&mut self, member: u32, into: u32) {
        let (name, into) = (self.find(member), self.find(into));
        self.0[name as usize] = into;
    }
}
