(* Round-robin scheduling of processes that may run for ever, for a number of turns. *)
include "basics.typ"

type Process = νP.{} → [Halt | Say of Nat × P | Spawn of P × P]

val rec schedule : Nat → List(Process) → List(Nat) = fun turns ready →
  case turns of
  | Z      → []
  | S left →
    (case ready of
     | []         → []
     | p::waiting → (case p {} of
                     | Halt                → schedule left waiting
                     | Say (n, next)       → n :: schedule left (append waiting [next])
                     | Spawn (child, next) → schedule left (append waiting [child, next])))

val rec chatter : Nat → Process = fun n _ → Say (n, chatter n)

val rec countdown : Nat → Process = fun n _ →
  case n of Z → Halt | S p → Say (n, countdown p)

val main : Process = fun _ → Spawn (chatter 7, countdown 3)

eval show_nats (schedule (add 5 5) [main])
