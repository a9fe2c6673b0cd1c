(* Pairs. *)

val pair : ∀A B.A → B → A × B = fun x y → (x, y)
val fst : ∀A B.A × B → A = fun (x, _) → x
val snd : ∀A B.A × B → B = fun (_, y) → y
val swap : ∀A B.A × B → B × A = fun (x, y) → (y, x)

val map_fst : ∀A B C.(A → C) → A × B → C × B = fun f (x, y) → (f x, y)
val map_snd : ∀A B C.(B → C) → A × B → A × C = fun f (x, y) → (x, f y)

val curry : ∀A B C.(A × B → C) → A → B → C = fun f x y → f (x, y)
val uncurry : ∀A B C.(A → B → C) → A × B → C = fun f (x, y) → f x y
