Prints 2 to the power of a times b in decimal where a and b are the two bytes of input
It is made of walks along an array and a ladder of nested tests for the carry

Cells: a | b | spare | 0 | 0 0 0 0 | then for each digit: marker digit sum 0

,>,>>>>>>>+>+<<<<<<<<<
[->[->+>>>>>>
    [ >[->++<]>                                 sum = carry plus twice the digit
      [-<+>[-<+>[-<+>[-<+>[-<+>[-<+>[-<+>[-<+>[-<+>
        [-<--------->>>[-]+>>+<<<<[-<+>]]       the tenth unit is a carry
      ]]]]]]]]]
    >>]
    <<<<[<<<<]<<<
]>[-<+>]<<]

>>>>>>>>[>>>>]<<<<[>>++++++[-<++++++++>]<.<<<<<]
++++++++++.
