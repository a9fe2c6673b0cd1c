(* Wrong: the answer becomes the new count, so the dialogue need not end. *)
include "../everyday/free_monad.typ"

(* refused *)
val rec running_total : Nat → Nat → Dialogue(Nat) = fun count total →
  case count of
  | Z   → Pure total
  | S p → bind ask (fun n → bind (tell (add n total)) (fun _ → running_total n (add n total)))
