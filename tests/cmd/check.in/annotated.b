read , print .
x>[-]y<[x>+y<-]
add three +++ and print .
