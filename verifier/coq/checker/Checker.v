(* The checker. It takes advice from untrusted code, and checks that too: bad advice can only make
   it refuse. *)
From Subcert Require Export Blocks.

Record advice := {
  closures : list closure;  (* one for each theorem *)
  tainted : trie bool }.    (* the nodes from which [abort] can be reached *)

Section Taint.
  Variables (T : table) (given : advice).
  Definition is_tainted : id -> bool := fetch false (tainted given).

  (* If this is false, the theorem does not use [abort]. *)
  Definition may_abort (k : id) : bool := let? Some s := statement_at T k in existsb is_tainted (parts s).

  Definition taint_ok (i : id) (n : node) : bool :=
    is_tainted i ||
    negb match n with NAbort => true | NConstant k => may_abort k | _ => existsb is_tainted (children n) end.
End Taint.

Definition check (c : certificate) (given : advice) : bool :=
  let T := table_of c in
  all_numbered (node_ok T) (nodes c) &&
  all_numbered (fun k t => statement_ok T k (states t)) (theorems c) &&
  all_numbered (taint_ok T given) (nodes c) &&
  pairwise (fun item => proof_ok T (fst item) (snd item)) (numbered (theorems c)) (closures given).
