//! Tells whether a `u64` is prime, for the `!` that marks the key of a prime.
//!
//! Small numbers are looked up in a sieve. Larger ones get a deterministic Miller-Rabin test.

const SIEVE_LIMIT: usize = 1 << 14;

/// One bit for each number below the limit, set if it is not prime.
static COMPOSITES: [u8; SIEVE_LIMIT / 8] = {
    let mut bits = [0; SIEVE_LIMIT / 8];
    bits[0] = 0b11;
    let mut factor = 2;
    while factor * factor < SIEVE_LIMIT {
        let mut multiple = factor * factor;
        while multiple < SIEVE_LIMIT {
            bits[multiple / 8] |= 1 << (multiple % 8);
            multiple += factor;
        }
        factor += 1;
    }
    bits
};

#[inline]
pub fn is_prime(number: u64) -> bool {
    match usize::try_from(number) {
        Ok(small @ ..SIEVE_LIMIT) => COMPOSITES[small / 8] & (1 << (small % 8)) == 0,
        _ => number % 2 == 1 && is_large_prime(number),
    }
}

/// Remembers the answers for the latest large numbers, since an id tends to come many times in a document.
pub struct Primes {
    /// Odd numbers that have been tested. One that is not prime has its lowest bit cleared.
    tested: [u64; 32],
}

impl Primes {
    pub const NEW: Self = Self { tested: [0; 32] };

    #[inline]
    pub fn contains(&mut self, number: u64) -> bool {
        if number < SIEVE_LIMIT as u64 || number % 2 == 0 {
            return is_prime(number);
        }
        let slot = &mut self.tested[(number / 2) as usize % 32];
        if *slot | 1 != number {
            *slot = number - u64::from(!is_large_prime(number));
        }
        *slot == number
    }
}

fn is_large_prime(odd: u64) -> bool {
    if [3, 5, 7, 11, 13, 17, 19, 23, 29, 31].iter().any(|factor| odd % factor == 0) {
        return false;
    }
    // No composite number in each range passes the test to all of its bases.
    let bases: &[u64] = match odd {
        ..1_373_653 => &[2, 3],
        1_373_653..4_759_123_141 => &[2, 7, 61],
        4_759_123_141..2_152_302_898_747 => &[2, 3, 5, 7, 11],
        _ => &[2, 325, 9375, 28178, 450_775, 9_780_504, 1_795_265_022],
    };
    let modulus = Modulus::new(odd);
    bases.iter().all(|&base| modulus.is_strong_probable_prime(base))
}

/// An odd modulus for Montgomery multiplication, which needs no division. A residue `x` is held as
/// `x * 2^64`.
struct Modulus {
    value: u64,
    /// The inverse of `value` modulo 2^64.
    inverse: u64,
    /// The residue 1 in Montgomery form: 2^64 modulo `value`.
    one: u64,
}

impl Modulus {
    fn new(value: u64) -> Self {
        // An odd number is its own inverse in the lowest three bits. Each step of Newton's method
        // doubles the number of correct bits.
        let refine =
            |inverse: u64, _| inverse.wrapping_mul(2_u64.wrapping_sub(value.wrapping_mul(inverse)));
        Self { value, inverse: (0..5).fold(value, refine), one: value.wrapping_neg() % value }
    }

    fn multiply(&self, a: u64, b: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        let multiple =
            u128::from((product as u64).wrapping_mul(self.inverse)) * u128::from(self.value);
        let (reduced, is_negative) =
            ((product >> 64) as u64).overflowing_sub((multiple >> 64) as u64);
        if is_negative { reduced.wrapping_add(self.value) } else { reduced }
    }

    fn is_strong_probable_prime(&self, base: u64) -> bool {
        let squarings = (self.value - 1).trailing_zeros();
        let mut exponent = (self.value - 1) >> squarings;
        let mut square = (u128::from(base) * u128::from(self.one) % u128::from(self.value)) as u64;
        let mut power = self.one;
        while exponent > 0 {
            power = self.multiply(power, if exponent % 2 == 1 { square } else { self.one });
            square = self.multiply(square, square);
            exponent /= 2;
        }
        let powers =
            core::iter::successors(Some(power), |&power| Some(self.multiply(power, power)));
        power == self.one
            || powers.take(squarings as usize).any(|power| power == self.value - self.one)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn by_trial_division(number: u64) -> bool {
        number > 1 && (2..=number.isqrt()).all(|factor| number % factor != 0)
    }

    #[test]
    fn agrees_with_trial_division_around_every_threshold() {
        for number in (0..40_000).chain(1_373_000..1_374_000).chain(4_759_123_000..4_759_123_300) {
            assert_eq!(is_prime(number), by_trial_division(number), "{number}");
        }
    }

    #[test]
    fn large_primes_and_strong_pseudoprimes() {
        for prime in [1_000_000_000_039, (1 << 53) - 111, (1 << 61) - 1, u64::MAX - 58] {
            assert!(is_prime(prime), "{prime}");
        }
        for composite in
            [3_215_031_751, 2_152_302_898_747, 341_550_071_728_321, 3_825_123_056_546_413_051]
        {
            assert!(!is_prime(composite), "{composite}");
        }
    }
}
