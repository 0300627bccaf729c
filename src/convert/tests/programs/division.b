Prints the quotient and the remainder of two bytes
The cells are: dividend; what is left of the divisor; two for a test; remainder; quotient

,>,<
[
  ->->>>+<<<            one more for the remainder
  >+<[>-]>              if nothing is left of the divisor
  [->>[-<<<+>>>]>+<<]   then it comes back from the remainder and the quotient grows
  <<<
]
>>>>>.<.
