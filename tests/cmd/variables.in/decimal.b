, read a byte

split off the units and then the tens
>++++++++++< [->-[>+>>]>[+[-<+>]>+>>]<<<<<] >[-]>>
>++++++++++< [->-[>+>>]>[+[-<+>]>+>>]<<<<<] >[-]

>>[  if there are hundreds
  >++++++[<++++++++>-]<.[-]
  <<+>+>  the tens must then be shown too
]
<[  if there are tens
  <[->-<] ++++++[>++++++++<-]>.[-]
]
<<++++++[<++++++++>-]<.  the units
