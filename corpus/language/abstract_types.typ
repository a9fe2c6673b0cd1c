(* Three ways to name the type that an existential hides. *)
type Ops(T) = {start : T; next : T → T; show : T → {}}
type Counter = ∃T.Ops(T)
type Nat = μN.[Z | S of N]

val rec bars : Nat → {} = fun n → case n of Z → print(".\n") | S p → print("|"); bars p

val open_counter : Counter with T = Nat = {start = Z; next = (fun n → S n); show = bars}
val sealed : Counter = open_counter

val one : sealed.T = sealed.next sealed.start
val two : εT(sealed ∈ Ops(T)) = sealed.next one

!val forged : sealed.T = Z
!val leaked : Nat = one

val by_twos : Counter → Counter = fun c →
  {start : c.T = c.start; next : c.T → c.T = (fun x → c.next (c.next x)); show = c.show}

val third : Counter → {} = fun c →
  let T such that c : Ops(T) in
  c.show (c.next (c.next (c.start : T)))

eval sealed.show two
eval open_counter.show (S open_counter.start)
eval third (by_twos sealed)
