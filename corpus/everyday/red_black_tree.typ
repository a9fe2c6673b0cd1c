(* Okasaki's red-black trees, with shallow patterns. *)
include "basics.typ"

type Colour = [Red | Black]
type Tree = μT.[E | T of Colour × T × Nat × T]

val red : Tree → Option(Tree × Nat × Tree) = fun t →
  case t of
  | T (c, l, x, r) → (case c of Red → Some (l, x, r) | Black → None)
  | E              → None

val balance : Colour → Tree → Nat → Tree → Tree = fun colour l v r →
  let rebuild = fun a x b y c z d → T (Red, T (Black, a, x, b), y, T (Black, c, z, d)) in
  let unchanged = T (colour, l, v, r) in
  let on_the_right = fun _ →
    case red r of
    | None              → unchanged
    | Some (rl, w, rr) →
      (case red rl of
       | Some (b, y, c) → rebuild l v b y c w rr
       | None → (case red rr of Some (c, z, d) → rebuild l v rl w c z d | None → unchanged))
  in
  case colour of
  | Red   → unchanged
  | Black →
    (case red l of
     | None             → on_the_right {}
     | Some (ll, w, lr) →
       (case red ll of
        | Some (a, x, b) → rebuild a x b w lr v r
        | None → (case red lr of Some (b, y, c) → rebuild ll w b y c v r | None → on_the_right {})))

val insert : Nat → Tree → Tree = fun x tree →
  let rec ins = fun t →
    case t of
    | E              → T (Red, E, x, E)
    | T (c, l, y, r) → if eq x y then t
                       else if leq x y then balance c (ins l) y r
                       else balance c l y (ins r)
  in
  case ins tree of T (_, l, y, r) → T (Black, l, y, r) | E → E

val rec depth : Tree → Nat = fun t →
  case t of E → Z | T (_, l, _, r) → S (max (depth l) (depth r))

val rec elements : Tree → List(Nat) = fun t →
  case t of E → [] | T (_, l, x, r) → append (elements l) (x :: elements r)

val sample : Tree = foldr insert E [7, 6, 5, 4, 3, 2, 1]

eval show_nats (elements sample)
eval show_nat (depth sample)
