Moves each letter on by 13 places
The cells are: a countdown; two for a test; the character; a counter

,[
  [->+>>+<<<]>[-<+>]                          copy the character
  >>>++++++++[-<<<<-------->>>>]              count down past what comes before the capitals
  >++[                                        for capitals and then for small letters
    <+++++++++++++[                           in the first half add 13
      -<<<<->+<[>-]>[->>+++++++++++++<]>>
    ]
    +++++++++++++[                            in the second subtract 13
      -<<<<->+<[>-]>[->>-------------<]>>
    ]
    <<<<------>>>>>-
  ]
  <<.[-]<<<,
]
