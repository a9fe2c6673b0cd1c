(* Wrong: the client assumes that a stack is a list. *)
include "../everyday/stack_module.typ"

(* refused *)
val second_from_top : Stacks → List(Nat) → Option(Nat) = fun m items →
  case m.pop items of
  | None           → None
  | Some (_, rest) → (case m.pop rest of None → None | Some (x, _) → Some x)
