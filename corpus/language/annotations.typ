(* Annotations guide the search and are no part of what is certified. *)
type SList(α,A) = μα L.[Nil | Cons of {hd : A; tl : L}]
type List(A) = SList(∞,A)

val pair_up : ∀A.A → A × A = fun x → let A such that x : A in ((x, x) : A × A)

(* An underscore stands for the type that is expected. *)
val empty : ∀A.{} → List(A) = fun _ → let A such that _ : List(A) in ([] : List(A))

val rec copy : ∀α.∀A.SList(α,A) → SList(α,A) = fun l →
  case l of
  | []   → []
  | x::r → let β,B such that r : SList(β,B) in
           let rest : SList(β,B) = copy r in
           x :: rest

(* Holes: ? for a type and ¿ for a size. *)
val first_of : ∀A.A × A → A = fun (p : ? × ?) → p.1
val same : ∀α.SList(α,{}) → SList(α,{}) = fun l → (copy l : SList(¿,?))

val rec dots : List({}) → {} = fun (l : List({})) →
  case l of [] → print("\n") | _::r → print("."); dots r

eval dots (same (first_of (pair_up ({} :: empty {}))))
