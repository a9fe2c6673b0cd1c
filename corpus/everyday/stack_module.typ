(* Two implementations of an abstract stack, and a client that cannot tell them apart. *)
include "basics.typ"

type Stacks = ∃T.{empty : T; push : Nat → T → T; pop : T → Option(Nat × T)}

val list_stacks : Stacks =
  {empty = [];
   push  = (fun x s → x :: s);
   pop   = (fun s → case s of [] → None | x::rest → Some (x, rest))}

val counting : Stacks → Stacks = fun inner →
  {empty = (Z, inner.empty);
   push  = (fun x s → (S s.1, inner.push x s.2));
   pop   = (fun s → case inner.pop s.2 of
                    | None           → None
                    | Some (x, rest) → Some (x, ((case s.1 of Z → Z | S p → p), rest)))}

val second_from_top : Stacks → List(Nat) → Option(Nat) = fun m items →
  case m.pop (foldr m.push m.empty items) of
  | None           → None
  | Some (_, rest) → (case m.pop rest of None → None | Some (x, _) → Some x)

eval show_option (second_from_top list_stacks [4, 5, 6])
eval show_option (second_from_top (counting list_stacks) [7])
