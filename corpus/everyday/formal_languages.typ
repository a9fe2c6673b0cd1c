(* Languages as infinite tries. The star is productive through the sizes of concatenation. *)
include "basics.typ"

type Lang(α) = να L.{} → {accepts : Bool; after : Nat → L}

val rec nothing : Lang(∞) = fun _ → {accepts = Fls; after = (fun _ → nothing)}
val empty_word : Lang(∞) = fun _ → {accepts = Tru; after = (fun _ → nothing)}

val letter : Nat → Lang(∞) = fun c _ →
  {accepts = Fls; after = (fun d → if eq c d then empty_word else nothing)}

val rec union : ∀α.Lang(α) → Lang(α) → Lang(α) = fun k l _ →
  let a = k {} in
  let b = l {} in
  {accepts = or a.accepts b.accepts; after = (fun c → union (a.after c) (b.after c))}

val rec concat : ∀α.Lang(α) → Lang(α) → Lang(α) = fun k l _ →
  let a = k {} in
  let b = l {} in
  {accepts = and a.accepts b.accepts;
   after = (fun c → let rest = concat (a.after c) l in
                    if a.accepts then union rest (b.after c) else rest)}

val rec star : ∀α.Lang(α) → Lang(α) = fun l _ →
  {accepts = Tru; after = (fun c → concat ((l {}).after c) (star l))}

val rec member : Lang(∞) → List(Nat) → Bool = fun l word →
  case word of [] → (l {}).accepts | c::rest → member ((l {}).after c) rest

val sample : Lang(∞) = star (union (letter 0) (concat (letter 1) (letter 2)))

eval show_bool (member sample [1, 2, 0, 1, 2])
eval show_bool (member sample [1, 2, 1])
