Builds a queue one cell at a time and raises its first and last cells on every visit
The length is the product of the two bytes of input and the queue is printed as letters
It is made of long scans

Cells: a | b | spare | 0 | 0 | then for each place: marker count

,>,<
[->[->+>>>
    [>>]+                                       add a place at the far end
    [<<]>>>+<                                   count a visit to the first
    [>>]<+<                                     and to the last
    [<<]<<
]>[-<+>]<<]

>>>>>[+++++++[->++++++++<]>.>]
++++++++++.
