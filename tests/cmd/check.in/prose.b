This program reads a byte, and prints it.
,.
A well-known trick
