, >+<
[ . >- ]  if there is a byte then echo it
>[ ++++++++[>+++++++<-]>.[-] ] <<  else ask
.
