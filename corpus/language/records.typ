(* A strict record has exactly its fields; an extensible one may have more. *)
type Bit = [O | I]

check {a : Bit; b : Bit} ⊆ {a : Bit; …}
check {a : [O]; b : Bit; …} ⊆ {a : Bit; …}
!check {a : Bit; b : Bit} ⊆ {a : Bit}
!check {a : Bit; …} ⊆ {a : Bit}

(* A tuple is a record whose labels are numbers. *)
check Bit × Bit × {} ⊆ {1 : Bit; 2 : Bit; 3 : {}}

val show : Bit → {} = fun b → case b of O → print("0") | I → print("1")
val get_a : {a : Bit; …} → Bit = fun r → r.a
val rotate : ∀A B C.A × B × C → B × C × A = fun (x, y, z) → (y, z, x)
val show_both : {a : Bit; b : Bit} → {} = fun {b = second; a = first} → show first; show second

val rebuild : [Pair of Bit × Bit | Named of {a : Bit; b : Bit}] → {a : Bit; b : Bit} = fun v →
  case v of
  | Pair ((x : Bit), y)  → {a : Bit = x; b = y;}
  | Named {a = x; b = _} → {a = x; b = x}

eval show (get_a {z = {}; a = I}); show (rotate (I, O, {})).1; print("\n")
eval show_both (rebuild (Pair (O, I))); print("\n")
