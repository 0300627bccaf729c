Ferries a load along blank cells and back as compilers do to index an array
The first byte of input is the distance and the next three multiply to the number of trips

Cells: three counts | two copies | spare | distance | sum | 0 | count load | the way

>>>>>>,<<<<<<,>,>,<<
[->[->>+>>+<<<<]>>>>[-<<<<+>>>>]<<
  [-<[->>+>+<<<]>>>[-<<<+>>>]<
    [->>[->>+>+>+<<<<]>>[-<<+>>]>               the count and the load both start as the distance
      [>[->+<]<-[->+<]>]                        out
      >[-<+>]<                                  the load is the count for the way back
      [-[-<+>]<]
      <<[->+++<]>[-<+>]<+<<<                    stir the sum
    ]
  <]
<<<]
>>>>>>>.
