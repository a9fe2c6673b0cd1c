(* What examples.txt uses, besides each file of std/ under its own name. *)
val truth_table : ∀A.(Bool.Bool → Bool.Bool → A) → List.List(A) = fun f →
  [f Fls Fls, f Fls Tru, f Tru Fls, f Tru Tru]

val around : ∀A.(Nat.Nat → Nat.Nat → A) → List.List(A) = fun f → [f 1 2, f 2 2, f 3 2]
val halve : Nat.Nat → Option.Option(Nat.Nat) = fun n → if Nat.even n then Some (Nat.half n) else None
val by_key : Nat.Nat × Nat.Nat → Nat.Nat × Nat.Nat → Bool.Bool = fun (a, _) (b, _) → Nat.less a b
val shuffled = List.init 31 (fun n → Nat.mod (Nat.mul n 12) 31)

val on_signs : ∀A.(Int.Int → Int.Int → A) → List.List(A) = fun f →
  Int.([f (-7) (-2), f (-7) 0, f (-7) 2, f 0 (-2), f 0 2, f 7 (-2), f 7 0, f 7 2])

val outcomes : List.List(Result.Result(Nat.Nat, Nat.Nat)) = [Ok 1, Error 3]
val waiting : Queue.Queue(Nat.Nat) = Queue.push 3 (Queue.push 2 (Queue.push 1 Queue.empty))
val squares : Map.Map(Nat.Nat, Nat.Nat) = Map.of_list Nat.compare [(3, 9), (1, 1), (2, 4)]
val numbers low high = Set.of_list Nat.compare (List.range low high)

val leaf : Nat.Nat → Avl.Tree(Nat.Nat) = fun n → Avl.node Leaf n Leaf
val tree low high = (numbers low high).tree

val rec balanced : Avl.Tree(Nat.Nat) → Bool.Bool = fun t →
  case t of
  | Leaf   → Tru
  | Node n →
    let (l, r) = (Avl.height n.left, Avl.height n.right) in
    List.for_all Function.id
      [Nat.equal n.height (S (Nat.max l r)), Nat.less_equal l (S r), Nat.less_equal r (S l),
       balanced n.left, balanced n.right]

val shape t = (Avl.to_list t, balanced t)
