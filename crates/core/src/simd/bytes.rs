//! A thin layer over vectors of bytes, so that a kernel is written once for all instruction sets.

/// A vector that holds a part of each of a few rows of 32 bytes. Lookups stay within one row.
///
/// A value proves that the processor has the instructions, since only [`load`](Self::load) makes one from
/// nothing. All methods must be inlined into a function that is compiled for those instructions.
pub(crate) trait Bytes: Copy {
    /// How many rows it has a part of.
    const ROWS: usize;
    /// The bytes in each part: 16, or all 32.
    const PART: usize;

    /// One part of each of the first `ROWS` rows.
    ///
    /// # Safety
    /// The processor must have the instructions.
    unsafe fn load(rows: &[&[u8; 32]], part: usize) -> Self;

    fn splat(self, byte: u8) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    /// All bits are set where the bytes are equal.
    fn eq(self, other: Self) -> Self;

    /// The table's entry for the low bits of each byte. Where the top bit is set, it gives any value.
    fn look_up(self, table: Self) -> Self;
    /// The same in a table of two parts.
    fn look_up_in_two(self, table: [Self; 2]) -> Self;

    /// The top bit of each byte, row after row.
    fn top_bits(self) -> u64;
}

/// One part of a row.
#[inline(always)]
pub(super) fn half<T: bytemuck::Pod>(row: &[u8; 32], part: usize) -> T {
    bytemuck::pod_read_unaligned(&row[16 * part..][..16])
}

/// Defines methods that are each one expression of intrinsics.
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
