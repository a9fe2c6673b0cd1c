(* Wrong: a Three is built from the three parts of a Two. *)
include "../everyday/two_three_tree.typ"

(* refused *)
val insert : Nat → Tree → Tree = fun k t → case grow k t of Fits u → u | Split node → Three node
