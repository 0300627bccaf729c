Counts up in three bytes with ifs that move the pointer and keeps a checksum of the counts
It takes as many steps as the product of the three bytes of input and prints the count and the sum
Its spare cells come from the end of the input so no analysis can prove that they are zero

Cells: a | b | c | two copies | spare | then three times: digit flag landing | sum | spare

,>,>,>>>>>,>,>>,>,>>,>,<<<<<<<<<<<<<<
[->[->>+>>+<<<<]>>>>[-<<<<+>>>>]<<
  [-<[->>+>+<<<]>>>[-<<<+>>>]<
    [->>+
      >+<[>-]>[->>+                             if the low digit is zero then carry
        >+<[>-]>[->>+<]<<                       and if the middle one is too then carry on
      <]<<
      >+<[>-]>[->>>>>>>>+++++<<<<<<<]<<         count the carries in the sum
      >>>>>>>>>[->+++<]>[-<+>]<+<<<<<<<<<       and stir it
    <<]
  <]
<<<]
>>>>>>.>>>.>>>.>>>.
