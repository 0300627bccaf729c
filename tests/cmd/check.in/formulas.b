,>,<[->+<]  x = a + b
>[-<+>]     cell1 -> cell0
-           set it to -1
