(* Arguments with no type that are built up and never matched. *)
include "basics.typ"

val rec onto = fun l done → case l of [] → done | x::r → onto r (x :: done)
val rec count = fun l n → case l of [] → n | _::r → count r (S n)
val rec from = fun n _ → (n, from (S n))
val rec take = fun n s → case n of Z → [] | S p → let (x, rest) = s {} in x :: take p rest

eval show_nats (onto (take 3 (from 2)) [])
eval show_nat (count [Tru, Fls] Z)
