(* Plain and named imports. The certificate holds only what these claims reach. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"
import "std/option.typ" as Option
import "std/map.typ" as Map
import "std/nat.typ" as Nat

(* A definition of the file comes before an imported one. *)
val length : Nat = 12

val ages : Map.Map(Nat, Nat) = Map.of_list compare [(1, 30), (2, 41)]

eval print_line (print_list print_nat) (map (Nat.add length) [1, 2])
eval print_line (print_option print_nat) (Option.map succ (Map.find 2 ages))
