//! What numbers are in a program.

/// How a program's cells and variables count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    /// Unsigned, wrapping at this many bits: 8, 16, 32 or 64.
    Wrapping(u32),
    /// Signed, of any size. Constants in the IR still fit an `i64`.
    Unbounded,
}

impl Arithmetic {
    pub fn is_wrapping(self) -> bool {
        self != Self::Unbounded
    }

    /// The bits that a constant is held in.
    pub fn bits(self) -> u32 {
        match self {
            Self::Wrapping(bits) => bits,
            Self::Unbounded => 64,
        }
    }

    /// The equal constant that is nearest to zero: with 8 bits, 255 is -1. The IR holds constants
    /// in this *reduced* form, so that equal values compare equal.
    pub fn reduce(self, value: i64) -> i64 {
        // The shift to the right copies the sign bit into the spare bits.
        let spare = i64::BITS - self.bits();
        (value << spare) >> spare
    }

    /// The constant as a cell holds it: with 8 bits, -1 is 255.
    pub fn unsigned(self, value: i64) -> u64 {
        value as u64 & (u64::MAX >> (64 - self.bits()))
    }

    /// `None` if the sum of unbounded constants does not fit one.
    pub fn sum(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Wrapping(_) => Some(self.reduce(left.wrapping_add(right))),
            Self::Unbounded => left.checked_add(right),
        }
    }

    /// `None` if the product of unbounded constants does not fit one.
    pub fn product(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Wrapping(_) => Some(self.reduce(left.wrapping_mul(right))),
            Self::Unbounded => left.checked_mul(right),
        }
    }

    /// The number that gives 1 when multiplied by `value`. Only odd wrapping numbers have one. With
    /// 8 bits, that of 3 is 171, because 3 * 171 = 2 * 256 + 1.
    pub fn inverse(self, value: i64) -> Option<i64> {
        if !self.is_wrapping() || value % 2 == 0 {
            return None;
        }
        // An odd number is its own inverse in the lowest three bits. Each step of Newton's method
        // doubles the number of bits that are right, so five steps give 96, which is enough.
        let mut guess = value;
        for _ in 0..5 {
            guess = guess.wrapping_mul(2i64.wrapping_sub(value.wrapping_mul(guess)));
        }
        Some(self.reduce(guess))
    }
}
