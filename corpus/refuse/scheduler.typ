(* Wrong: spawning costs no turn, so a process that spawns for ever hangs the scheduler.
   *)
include "../everyday/scheduler.typ"

(* refused *)
val rec schedule : Nat → List(Process) → List(Nat) = fun turns ready →
  case turns of
  | Z      → []
  | S left →
    (case ready of
     | []         → []
     | p::waiting → (case p {} of
                     | Halt                → schedule left waiting
                     | Say (n, next)       → n :: schedule left (append waiting [next])
                     | Spawn (child, next) → schedule turns (append waiting [child, next])))
