(* Booleans. The connectives are functions, so they evaluate both arguments: `if` does not. *)

type Bool = [Tru | Fls]

val not : Bool → Bool = fun p → if p then Fls else Tru
val and : Bool → Bool → Bool = fun p q → if p then q else Fls
val or : Bool → Bool → Bool = fun p q → if p then Tru else q
val xor : Bool → Bool → Bool = fun p q → if p then not q else q
val iff : Bool → Bool → Bool = fun p q → if p then q else not q
val implies : Bool → Bool → Bool = fun p q → if p then q else Tru
