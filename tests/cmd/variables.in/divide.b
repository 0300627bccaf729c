,>,<  read two bytes
[->-[>+>>]>[+[-<+>]>+>>]<<<<<]  divide and leave the answer on the tape
