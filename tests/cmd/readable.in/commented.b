[ Doubles a digit, if it is small enough. ]

,                 read a digit
>++++++[<-------->-]<   make it a number

the doubling itself
[->++<]
>>++++ ++[        add 48 again
  <++++++++>-
]
<...              print it three times
[-]
[<]
