(* Recursive descent with precedence: sums of products of atoms, which may be sums again. *)
include "basics.typ"

type Token = [Digit of Nat | Plus | Times | Open | Close]
type Input(α) = μα L.[Nil | Cons of {hd : Token; tl : L}]

val bind : ∀A B.Option(A) → (A → Option(B)) → Option(B) = fun o k →
  case o of None → None | Some x → k x

val rec sum : ∀α.Input(α) → Option(Nat × Input(α)) = fun input →
  let rec product = fun tokens →
    let atom =
      case tokens of
      | []      → None
      | t::rest →
        (case t of
         | Digit n → Some (n, rest)
         | Open    → bind (sum rest) (fun (n, left) →
                       case left of
                       | []       → None
                       | c::after → (case c of Close → Some (n, after) | _ → None))
         | _       → None)
    in
    bind atom (fun (a, left) →
      case left of
      | []      → Some (a, left)
      | t::more → (case t of
                   | Times → bind (product more) (fun (b, end) → Some (mul a b, end))
                   | _     → Some (a, left)))
  in
  bind (product input) (fun (a, left) →
    case left of
    | []      → Some (a, left)
    | t::more → (case t of
                 | Plus → bind (sum more) (fun (b, end) → Some (add a b, end))
                 | _    → Some (a, left)))

eval case sum [Digit 1, Plus, Digit 2, Times, Open, Digit 3, Plus, Digit 4, Close, Times, Digit 2] of
  | None        → print("no parse\n")
  | Some (n, _) → show_nat n
