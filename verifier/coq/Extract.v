(* Extracts the checker and the interpreter to OCaml. Five types are given OCaml's own types of the
   same shape. No function is replaced, and numbers stay Coq's. *)
From Coq Require Extraction.
From Subcert Require Import Interpreter Checker.

Extract Inductive bool => "bool" ["true" "false"].
Extract Inductive sumbool => "bool" ["true" "false"].
Extract Inductive option => "option" ["Some" "None"].
Extract Inductive list => "list" ["[]" "( :: )"].
Extract Inductive prod => "( * )" [""].

Extraction "build/ocaml/verified.ml" check may_abort term_of run at_start.
