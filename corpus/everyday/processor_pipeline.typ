(* Composing two stream processors: three loops, each inside the one before. *)
include "basics.typ"

type SP(A,B) = νP.{} → μR.[Get of A → R | Put of B × P]

val rec compose : ∀A B C.SP(B,C) → SP(A,B) → SP(A,C) = fun second first _ →
  let rec consume = fun consumer producer →
    case consumer of
    | Put (z, next) → Put (z, compose next (fun _ → producer))
    | Get accept    →
      let rec produce = fun p →
        case p of
        | Put (y, next) → consume (accept y) (next {})
        | Get read      → Get (fun x → produce (read x))
      in
      produce producer
  in
  consume (second {}) (first {})

val rec pairs : (Nat → Nat → Nat) → SP(Nat,Nat) = fun op _ →
  Get (fun x → Get (fun y → Put (op x y, pairs op)))

val rec feed : ∀A B.Nat → SP(A,B) → List(A) → List(B) = fun outputs sp inputs →
  case outputs of
  | Z      → []
  | S left →
    let rec step = fun action l →
      case action of
      | Put (y, next) → y :: feed left next l
      | Get read      → (case l of [] → [] | x::r → step (read x) r)
    in
    step (sp {}) inputs

eval show_nats (feed 9 (compose (pairs add) (pairs mul)) [1, 2, 3, 4, 5, 6, 7, 8])
