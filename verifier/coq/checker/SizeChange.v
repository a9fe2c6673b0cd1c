(* The size-change test, as a validator: an untrusted search supplies the paths that it kept, and
   this checks that they cover every path and that each loop among them decreases. *)
From Subcert Require Export Containers.

(* A row holds two sets of columns, as bits: those at most the row, and those below it. *)
Record cells := { at_most : N; below : N }.
Definition matrix := list cells.

Definition cells_of (entries : list entry) (r : N) : cells :=
  let columns (test : entry -> bool) := fold_right (fun e bits => if test e then N.setbit bits (column e) else bits) 0 entries in
  {| at_most := columns (fun e => row e =? r); below := columns (fun e => (row e =? r) && is_strict e) |}.
Definition matrix_of (rows : list id) (entries : list entry) : matrix :=
  map (fun item => cells_of entries (fst item)) (numbered rows).

(* The union of one [plane] of the rows that [bits] selects. *)
Fixpoint image (plane : cells -> N) (bits : N) (M : matrix) : N :=
  match bits, M with
  | Npos _, r :: M =>
      let rest := image plane (N.div2 bits) M in if N.odd bits then N.lor (plane r) rest else rest
  | _, _ => 0
  end.

Definition compose (first next : matrix) : matrix :=
  map (fun r => {| at_most := image at_most (at_most r) next;
                   below := N.lor (image below (at_most r) next) (image at_most (below r) next) |}) first.

Definition subset (a b : N) : bool := N.ldiff a b =? 0.
Definition weaker : matrix -> matrix -> bool :=
  pairwise (fun a b => subset (at_most a) (at_most b) && subset (below a) (below b)).

Definition strict_on_diagonal (M : matrix) : bool :=
  existsb (fun item => N.testbit (below (snd item)) (fst item)) (numbered M).
Fixpoint some_power_is_strict (count : nat) (M power : matrix) : bool :=
  strict_on_diagonal power || let? S count := count in some_power_is_strict count M (compose M power).
(* Read as a graph on its rows, the matrix has a cycle through a strict entry. *)
Definition decreases (M : matrix) : bool := some_power_is_strict (length M) M M.

(* For each block, its calls: the callee and the matrix. *)
Definition graph := list (fields matrix).

(* The paths kept from one source: for each block that they reach, their matrices. *)
Definition paths := fields (list matrix).
Definition paths_to (kept : paths) (b : id) : list matrix :=
  match field b kept with Some matrices => matrices | None => [] end.

(* For each block, a rank that no call raises, and the paths from it. Only the calls that keep the
   rank can lie on a cycle, and only a block that such a call goes back to needs paths. *)
Record closure := { ranks : list N; paths_from : list paths }.

Section Validate.
  Variables (calls : id -> fields matrix) (rank : id -> N) (kept_from : id -> paths).

  (* Every call from [a] that stays in its rank, and not before [source], extends to a kept path. *)
  Definition extensions_kept (source a : id) (extend : matrix -> matrix) : bool :=
    forallb (fun call =>
      (fst call <? source) || negb (rank (fst call) =? rank a) ||
      let M := extend (snd call) in existsb (fun P => weaker P M) (paths_to (kept_from source) (fst call)))
      (calls a).

  Definition source_ok (source : id) : bool :=
    extensions_kept source source (fun M => M) &&
    forallb decreases (paths_to (kept_from source) source) &&
    forallb (fun reached => forallb (fun P => extensions_kept source (fst reached) (compose P)) (snd reached))
      (kept_from source).

  Definition call_ranked (a b : id) : bool :=
    (rank b <? rank a) || (rank b =? rank a) && ((a <? b) || negb (is_empty (kept_from b))).

  Definition block_validated (a : id) : bool :=
    forallb (fun call => call_ranked a (fst call)) (calls a) && (is_empty (kept_from a) || source_ok a).
End Validate.

Definition well_founded_calls (G : graph) (found : closure) : bool :=
  let calls := trie_of [] G in
  let rank := trie_of 0 (ranks found) in
  let kept := trie_of [] (paths_from found) in
  all_numbered (fun a _ => block_validated (fetch [] calls) (fetch 0 rank) (fetch [] kept) a) G.
