//! A thin layer over vectors of bytes, so that a kernel is written once for all instruction sets.

/// Sixteen bytes. No operation moves a byte from one part of a vector to another.
pub(crate) type Part = [u8; 16];

/// A vector of a few parts.
///
/// A value proves that the processor has the instructions: the first one comes from
/// [`Lanes::run`](super::Lanes::run), and all others are made from it.
pub(crate) trait Bytes: Copy {
    /// It is 1, 2 or 4.
    const PARTS: usize;

    /// A new vector, whose part number `i` is `part(i)`.
    fn gather(self, part: impl Fn(usize) -> Part) -> Self;
    fn part(self, index: usize) -> Part;
    /// A new vector, with this byte everywhere.
    fn splat(self, byte: u8) -> Self;

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    /// All bits are set where the bytes are equal.
    fn eq(self, other: Self) -> Self;
    /// The first where the top bit is set, and the second elsewhere.
    fn select(self, if_set: Self, if_clear: Self) -> Self;
    /// The bytes of both in turn: those of the low halves of the parts, and those of the high halves.
    fn zip(self, other: Self) -> [Self; 2];

    /// The table's entry for the low four bits of each byte. Where the top bit is set, it gives any value.
    fn look_up(self, table: Self) -> Self;
    /// The same for the low five bits, of which the highest chooses the table.
    fn look_up_in_two(self, tables: [Self; 2]) -> Self;

    /// All bits are set in the parts that have none set.
    fn clear_parts(self) -> Self;
    /// Adds as numbers of 64 bits.
    fn add_words(self, other: Self) -> Self;

    /// The top bit of each byte.
    fn top_bits(self) -> u64;

    /// A new vector, in which all parts are the same.
    #[inline(always)]
    fn repeat(self, part: Part) -> Self {
        self.gather(|_| part)
    }
}

/// Work on vectors of any kind. Its method, and all that this calls, must be `#[inline(always)]`, so as to
/// be compiled for their instructions.
pub(crate) trait Kernel {
    type Output;

    /// The vector has any value, and serves to make others.
    fn run<B: Bytes>(self, vector: B) -> Self::Output;
}

/// Defines methods of [`Bytes`] that are each one expression of intrinsics.
macro_rules! intrinsics {
    ($(fn $name:ident($($arguments:tt)*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($($arguments)*) -> $result {
            // SAFETY: `self` exists, so the processor has the instructions.
            unsafe { $body }
        }
    )*};
}
pub(super) use intrinsics;
