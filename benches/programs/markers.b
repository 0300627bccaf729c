Searches for markers across a long stretch of blank cells and adds up what it finds beside them
The first byte of input times 16 is the length of the stretch and the next three multiply to the trips

Cells: three counts | two copies | spare | marker | the stretch | marker | far sum

>>>>>>->>,
[-[->>>>>>>>>>>>>>>>+<<<<<<<<<<<<<<<<]>>>>>>>>>>>>>>>>]-       walk out and put the far marker
<+[-<+]-<<<<<<,>,>,<<
[->[->>+>>+<<<<]>>>>[-<<<<+>>>>]<<
  [-<[->>+>+<<<]>>>[-<<<+>>>]<
    [->>>>+[->+]->+++<                          out
      <+[-<+]-<<                                and back
    ]
  <]
<<<]
>>>>>>>>+[->+]->.
