//! Arithmetic modulo an odd number, without division.
//!
//! In Montgomery's form a number x is kept as x·2^64. A product then has one factor 2^64 too many, which
//! can be shifted out once a multiple of the modulus has made its low word 0.

/// Each of the large primes is above 2 to this power.
pub(super) const PRIME_BITS: usize = 61;

#[derive(Clone, Copy)]
pub(super) struct Modulus {
    pub prime: u64,
    /// Its inverse modulo 2^64.
    inverse: u64,
    /// The number 1, encoded.
    pub one: u64,
}

impl Modulus {
    /// The number is odd, and below 2^63.
    pub fn new(prime: u64) -> Self {
        // Each step of Newton's method doubles the bits that are right, from 3.
        let newton = |x: u64| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x)));
        Self {
            prime,
            inverse: (0..5).fold(prime, |x, _| newton(x)),
            one: prime.wrapping_neg() % prime,
        }
    }

    /// The primes below 2^62, from the largest down.
    pub fn large_primes() -> impl Iterator<Item = Self> {
        let odd_numbers =
            (1 << (PRIME_BITS - 1)..1 << PRIME_BITS).rev().map(|half: u64| 2 * half + 1);
        odd_numbers.map(Self::new).filter(Self::is_prime)
    }

    /// Miller and Rabin's test. No composite number of 64 bits passes it for all twelve bases.
    fn is_prime(&self) -> bool {
        let (twos, minus_one) = ((self.prime - 1).trailing_zeros(), self.subtract(0, self.one));
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
            let first = self.power(self.encode(base), self.prime >> twos);
            let squares = std::iter::successors(Some(first), |&x| Some(self.multiply(x, x)));
            first == self.one || squares.take(twos as usize).any(|x| x == minus_one)
        })
    }

    pub fn encode(&self, number: u64) -> u64 {
        ((u128::from(number) << 64) % u128::from(self.prime)) as u64
    }

    /// The product is encoded if both factors are, and plain if just one is.
    #[inline(always)]
    pub fn multiply(&self, a: u64, b: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        let multiple =
            u128::from((product as u64).wrapping_mul(self.inverse)) * u128::from(self.prime);
        self.subtract((product >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline(always)]
    pub fn subtract(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    /// By Fermat's little theorem. The number is encoded, and not 0.
    pub fn invert(&self, number: u64) -> u64 {
        self.power(number, self.prime - 2)
    }

    fn power(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = self.one;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.multiply(result, base);
            }
            (base, exponent) = (self.multiply(base, base), exponent >> 1);
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primes_are_the_known_ones() {
        let below = Modulus::large_primes().take(6).map(|modulus| (1 << 62) - modulus.prime);
        assert!(below.eq([57, 87, 117, 143, 153, 167]));
    }
}
