(* This is SubML. subcert proves, as you type, that it ends.
   Change `ack m q` to `ack m n`, or hover on a name. *)
import "std/nat.typ"
import "std/string.typ" as String

val rec ack : Nat → Nat → Nat = fun m n →
  case (m, n) of
  | (0, _)     → n + 1
  | (S p, 0)   → ack p 1
  | (S p, S q) → ack p (ack m q)

(* A stream never ends, but each element comes. *)
type corec Stream(A) = {} → {hd : A; tl : Stream(A)}

val rec from : Nat → Stream(Nat) = fun n _ →
  {hd = n; tl = from (n + 1)}

val rec nth : ∀A.Nat → Stream(A) → A = fun n s →
  case n of
  | 0   → (s {}).hd
  | S p → nth p (s {}).tl

eval
  let answer = from 33 |> nth (ack 2 3) in
  String.(print ("The answer is " ++ of_nat answer ++ ".\n"))
