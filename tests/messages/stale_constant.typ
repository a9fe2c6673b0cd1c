val a = A
val b = B
eval b
