// An integer of any size: `length` digits in base 2^32, lowest first, under a signed `top`.
// While it is small it has no digits, and is just a machine word.
typedef struct {
    int64_t top;
    uint32_t *digits;
    size_t length, capacity;
} number;

#define BASE (INT64_C(1) << 32)

// Takes the lowest digit off `value`.
static uint32_t take_digit(int64_t *value) {
    const uint32_t digit = (uint32_t)*value;
    *value = (*value - digit) / BASE;
    return digit;
}

static void big_lengthen(number *n) {
    if (n->length == n->capacity) {
        n->capacity = 2 * n->capacity + 4;
        n->digits = (uint32_t *)realloc(n->digits, n->capacity * sizeof *n->digits);
        check(n->digits != NULL, "hold a register");
    }
    n->digits[n->length++] = take_digit(&n->top);
}

// Keeps `top` small enough to multiply, with as few digits as that allows.
static inline void big_normalise(number *n) {
    while (n->top < -4 * BASE || n->top >= 4 * BASE) big_lengthen(n);
    while (n->length && n->top >= -4 && n->top < 4) n->top = n->top * BASE + n->digits[--n->length];
}
{%- if unit.needs(Helper::BigSet) %}

static void big_set(number *n, int64_t value) {
    n->length = 0;
    n->top = value;
    big_normalise(n);
}
{%- endif %}
{%- if unit.needs(Helper::BigAdd) || unit.needs(Helper::BigAddProduct) %}

// Adds `amount` times BASE to the power of `from`.
static inline void big_add(number *n, size_t from, int64_t amount) {
    for (size_t i = from; i < n->length && amount; i++) {
        amount += n->digits[i];
        n->digits[i] = take_digit(&amount);
    }
    n->top += amount;
    big_normalise(n);
}
{%- endif %}
{%- if unit.needs(Helper::BigAddProduct) %}

static void big_add_product(number *n, const number *other, int64_t factor) {
    int64_t carry = 0;
    while (n->length < other->length) big_lengthen(n);
    for (size_t i = 0; i < other->length; i++) {
        carry += n->digits[i] + other->digits[i] * factor;
        n->digits[i] = take_digit(&carry);
    }
    big_add(n, other->length, carry + other->top * factor);
}
{%- endif %}
{%- if unit.needs(Helper::BigDivide) %}

// Neither number is negative.
static void big_divide(number *n, int64_t divisor) {
    int64_t rest = n->top % divisor;
    n->top /= divisor;
    for (size_t i = n->length; i-- > 0; rest %= divisor) {
        rest = rest * BASE + n->digits[i];
        n->digits[i] = (uint32_t)(rest / divisor);
    }
    big_normalise(n);
}
{%- endif %}
{%- if unit.needs(Helper::BigRead) %}

// The value if it is small, and otherwise a word that is beyond any constant it is compared with.
static int64_t big_clamped(const number *n) {
    return !n->length ? n->top : n->top < 0 ? INT64_MIN : INT64_MAX;
}
{%- endif %}
