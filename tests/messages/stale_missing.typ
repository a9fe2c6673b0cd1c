val a = A
val b = B
val c = C
