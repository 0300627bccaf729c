Tests each number from a times b down to 1 by trial division and prints how many divisors it has
as the letter at that place in the alphabet; so B is a prime
It needs 16 bit cells and is made of division by counting

Cells: n | d | count | rest | left | scratch | flag | scratch

>,>,<[->[-<<+>>>+<]>[-<+>]<<]>[-]<<
[
    [->+>>>>+<<<<<]>>>>>[-<<<<<+>>>>>]<<<<      d = n
    [
        <[->>>+>>+<<<<<]>>>>>[-<<<<<+>>>>>]<<   rest = n
        [->>>+<<[->+>[-]<<]>[-<+>]>             if left is 0
            [-<<<<<[->>>+>>>+<<<<<<]>>>>>>[-<<<<<<+>>>>>>]<]    start it again at d
        <<-<]
        <+>>[<<->>[-]]<<<-                      count d if nothing is left
    ]
    ++++++++[->++++++++<]>.[-]<<-
]
++++++++++.
