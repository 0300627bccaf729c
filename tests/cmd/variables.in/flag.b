, >+<  raise a flag
[ >-< .[->>+<<] ] >>[-<<+>>]  if there is a byte then lower the flag and echo it
<[- >+++++++[<+++++++++>-]<.[-] ]  else ask
<.
