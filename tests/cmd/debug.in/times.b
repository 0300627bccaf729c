+++ > ++++ <     three and four
[
  >[->+>+<<]     add four to the product
  >>[-<<+>>]     and put it back
  <<<- #
]
