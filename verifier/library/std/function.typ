(* Combinators. *)

val id : ∀A.A → A = fun x → x
val const : ∀A B.A → B → A = fun x _ → x
val ignore : ∀A.A → {} = fun _ → {}
val flip : ∀A B C.(A → B → C) → B → A → C = fun f y x → f x y
val compose : ∀A B C.(B → C) → (A → B) → A → C = fun f g x → f (g x)
