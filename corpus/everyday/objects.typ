(* Objects as coinductive records, with subtyping in width. *)
include "basics.typ"

type Counter = νC.{} → {value : Nat; step : C; …}
type Resettable = νC.{} → {value : Nat; step : C; reset : C; …}

val rec counter : Nat → Counter = fun n _ → {value = n; step = counter (S n)}

val resettable : Nat → Resettable = fun start →
  let rec self = fun n _ → {value = n; step = self (S n); reset = self start} in
  self start

val rec doubled : Counter → Counter = fun c _ →
  {value = mul 2 (c {}).value; step = doubled (c {}).step}

val rec advance : Nat → Counter → Counter = fun n c →
  case n of Z → c | S p → advance p (c {}).step

val read : Counter → Nat = fun c → (c {}).value

eval show_nats (map (fun c → read (advance 3 c))
                    [counter 0, doubled (counter 1), (((resettable 4) {}).step {}).reset])
