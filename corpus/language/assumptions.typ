(* abort has every type. A theorem that uses it terminates, but may stop there. *)
type SList(α,A) = μα L.[Nil | Cons of {hd : A; tl : L}]

val rest : ∀α.∀A.SList(α+1,A) → SList(α,A) = fun l → case l of [] → abort | _::r → r

eval case rest ({} :: []) of [] → print("empty\n") | _ → print("more\n")
