(* Wrong: the star is unrolled before a letter is read, which loops if the language has
   the empty word. *)
include "../everyday/formal_languages.typ"

(* refused *)
val rec star : ∀α.Lang(α) → Lang(α) = fun l _ →
  {accepts = Tru; after = (fun c → (concat l (star l) {}).after c)}
