(* set.typ, map.typ and assoc.typ *)
include "print.typ"

val show : List(Nat) → {} = fun l → print_list print_decimal l; print("\n")
val maybe : Option(Nat) → {} = fun o → print_option print_decimal o; print("\n")

include "set.typ"

eval print_list print_bool [setNat.mem 2 set012, setNat.mem 3 set012, setNat.is_empty setNat.empty];
     print("\n")

include "map.typ"

val squares : Map(Nat,Nat) =
  map_add_all (map' (fun n → (n, mul n n)) [1, 2, 3, 4, 5, 6, 7]) (map_empty compare)

eval maybe (map_find 6 squares); maybe (map_find 8 squares)
eval show (map' (fun entry → entry.2) (map_to_list (map_remove 2 (map_add 3 0 squares))))
eval show [aa_level squares.root]

include "assoc.typ"

val ages : Assoc(Nat,Nat) = insert 1 5 (insert 2 6 (insert 1 4 (create eq)))

eval maybe (find ages 1); maybe (find (delete 1 ages) 1)
eval maybe (find (assoc_map (mul 2) (update 2 (fun old → add 1 (from_option old 0)) ages)) 2)
