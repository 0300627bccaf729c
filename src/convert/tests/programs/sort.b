Prints two bytes with the smaller first

,>,<
[                       while the first is not zero
  >>+<                  take the second to be zero
  [<->- >->>+<<]        unless it is not: then count both down and count the smaller up
  >[-<<[->+<]>>>]       if it was: the rest of the first goes where the second is
  <<<
]
>>>>.                   the smaller
[-<<<+>>>]<<<.          and that plus the rest of the larger
