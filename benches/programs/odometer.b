Counts in binary to the product of the three bytes of input and prints 24 bits from the lowest
It is made of very short walks and scans

Cells: a | b | c | spare | spare | 0 0 | then for each bit: marker bit

,>,>,>>>>>++++++++++++++++++++++++[-[->>+<<]+>>]<<[<<]<<<<<
[->[->>+<[->>+>>>>
    [->>]+<[<<]<<<                              clear the ones and set the first zero
]>>[-<<+>>]<<<]>>[-<<+>>]<<<]

>>>>>>>[+++++[->++++++++<]>.>]
++++++++++.
