(* Church numerals: the predecessor, the recursor and Maurey's comparison. *)
type Bool = ∀X.X → X → X
val tru : Bool = λx y.x
val fls : Bool = λx y.y

type Nat = ∀X.(X → X) → X → X
val zero : Nat = λf x.x
val succ : Nat → Nat = λn f x.f (n f x)

val pred : Nat → Nat =
  λn.n (λp (x:Nat) (y:Nat).p (succ x) x) (λx y.y) zero zero

val recursor : ∀P.(P → Nat → P) → P → Nat → P =
  λf a n.n (λx (p:Nat).f (x (succ p)) p) (λp.a) zero

(* The comparison has no type in System F: it needs an inductive type. *)
type T = μX.(X → Bool) → Bool
type NatT = (T → T) → T → T

val leq : Nat → Nat → Bool =
  λn m.(n : NatT) (λf g.g f) (λi.tru) ((m : NatT) (λf g.g f) (λi.fls))

val show : Nat → {} = λn.n (λu.print("|")) {}; print(".\n")
val show_bool : Bool → {} = λb.b (λu.print("true\n")) (λu.print("false\n")) {}
val two : Nat = succ (succ zero)
val three : Nat = succ two

eval show (pred three)
eval show (recursor (λsofar p.succ (succ sofar)) zero three)
eval show_bool (leq two three)
eval show_bool (leq three two)
