(* Lists all that the theorems assume. The build fails unless the list is that of trusted/axioms.txt. *)
From Subcert Require Import Statement Checker Soundness.

Definition promises c given (accepted : check c given = true) :
  terms_are_safe c /\ reports_every_abort c (may_abort (table_of c) given) /\
  nothing_has_every_type c /\ functions_are_total c /\ data_is_finite c :=
  conj (checker_is_sound c given accepted) (conj (abort_is_reported c given accepted)
    (conj (bottom_is_empty c given accepted)
      (conj (applications_are_safe c given accepted) (inductive_data_is_finite c given accepted)))).

Definition audited := (promises, theorems_are_true, functions_respect_their_types).
Redirect "build/coq/assumptions" Print Assumptions audited.
