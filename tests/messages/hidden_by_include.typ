include "nat.typ"
include "list.typ"
include "stream.typ"

val same : List(Nat) → List(Nat) = fun l → map (fun x → x) l
