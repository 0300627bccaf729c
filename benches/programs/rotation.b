Rotates an array of letters by shifting all of it one place and then prints it
The length is the first byte of input and the next three multiply to the number of rotations

Cells: three counts | two copies | spare | 0 | 0 | then for each place: marker letter

>>>>>>>>,[[->>+>+<<<]>>>[-<<+>>]<<<+>>-]<<[<<]                   the letters start as a countdown
<<<<<<,>,>,<<
[->[->>+>>+<<<<]>>>>[-<<<<+>>>>]<<
  [-<[->>+>+<<<]>>>[-<<<+>>>]<
    [->>>>[>[-<<+>>]>]                          shift every letter one place left
      <<[<<]>[->[>>]<+<[<<]>]<<<                and take the first one round to the end
    ]
  <]
<<<]
>>>>>>>>[>.>]
