>,----------[++++++++++>,----------]  read a line
<[.<]  print it backward
++++++++++.
