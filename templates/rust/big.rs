/// An integer of any size: digits in base 2^32, lowest first, under a signed `top`.
/// While it is small it has no digits, and is just a machine word.
#[derive(Default)]
struct Number {
    top: i64,
    digits: Vec<u32>,
}

impl Number {
    fn lengthen(&mut self) {
        self.digits.push(self.top as u32);
        self.top >>= 32;
    }

    /// Keeps `top` small enough to multiply, with as few digits as that allows.
    fn normalise(&mut self) {
        while !(-4..4).contains(&(self.top >> 32)) {
            self.lengthen();
        }
        while (-4..4).contains(&self.top) {
            let Some(digit) = self.digits.pop() else { break };
            self.top = (self.top << 32) + i64::from(digit);
        }
    }
    {%- if unit.needs(Helper::BigSet) %}

    fn set(&mut self, value: i64) {
        self.digits.clear();
        self.top = value;
        self.normalise();
    }
    {%- endif %}
    {%- if unit.needs(Helper::BigAdd) || unit.needs(Helper::BigAddProduct) %}

    /// Adds `amount` times the base to the power of `from`.
    fn add(&mut self, from: usize, mut amount: i64) {
        for digit in &mut self.digits[from..] {
            amount += i64::from(*digit);
            (*digit, amount) = (amount as u32, amount >> 32);
        }
        self.top += amount;
        self.normalise();
    }
    {%- endif %}
    {%- if unit.needs(Helper::BigAddProduct) %}

    fn add_product(&mut self, other: &Self, factor: i64) {
        while self.digits.len() < other.digits.len() {
            self.lengthen();
        }
        let mut carry = 0;
        for (digit, other) in self.digits.iter_mut().zip(&other.digits) {
            carry += i64::from(*digit) + i64::from(*other) * factor;
            (*digit, carry) = (carry as u32, carry >> 32);
        }
        self.add(other.digits.len(), carry + other.top * factor);
    }
    {%- endif %}
    {%- if unit.needs(Helper::BigDivide) %}

    /// Neither number is negative.
    fn divide(&mut self, divisor: i64) {
        let mut rest = self.top % divisor;
        self.top /= divisor;
        for digit in self.digits.iter_mut().rev() {
            rest = (rest << 32) + i64::from(*digit);
            (*digit, rest) = ((rest / divisor) as u32, rest % divisor);
        }
        self.normalise();
    }
    {%- endif %}
    {%- if unit.needs(Helper::BigRead) %}

    /// The value if it is small, and otherwise a word that is beyond any constant it is compared with.
    fn clamped(&self) -> i64 {
        if self.digits.is_empty() { self.top } else { self.top.signum() * i64::MAX }
    }
    {%- endif %}
}
