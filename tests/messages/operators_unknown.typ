import "std/int.typ" as Int

eval 1 + 2
eval "a" ++ "b"
eval Itn.(1 + 2)
eval let* x = Some 1 in x
