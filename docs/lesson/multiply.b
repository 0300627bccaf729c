,>,  read a and b
>++++++[<--------<-------->>-]  make numbers of them
<<[
  >[>+>+<<-] >>[<<+>>-]  add b to the product
  <<<-
]
>>>++++++[<++++++++>-]<.
