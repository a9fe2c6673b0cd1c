val a = A
