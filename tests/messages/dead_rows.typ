(* A row that the declared type rules out, wherever that type comes from. *)
import "std/nat.typ"
import "std/list.typ"
val result : Nat → Nat = fun n → case less n 2 of False → 0 | _ → 1
val nested : List(Bool) × Nat → Nat = fun p → case p of (True :: _, Z) → 0 | (_, Succ (S _)) → 1 | _ → 2
val instance : List(Bool) → Nat = fun l → case head l of Some True → 0 | Nothing → 1 | _ → 2
val argument : List(Bool) → List(Nat) = fun l → map (fun b → case b of True → 0 | _ → 1) l
val rec even' : {flag : Bool} → Nat = fun r → let b = r.flag in case b of Tru → 0 | Fls → 1 | Maybe → 2
and odd' (b : Bool) = case b of Flse → 0 | _ → 1

(* These rows can match. *)
val either : ∀A.Bool → A → A → A = fun b x y → if b then x else y
val wider : [Yes] → [Yes | No] → Nat = fun x y → case either Fls x y of No → 0 | _ → 1
val folded : [Yes] → [Yes | No] = fun x → fold_left (fun a _ → case a of No → No | _ → No) x [0]
val inferred x = case x of Anything → 0 | _ → 1
