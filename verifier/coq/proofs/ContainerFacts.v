(* The laws of lists and tries, and the tactic that takes a successful check apart. *)
From Coq Require Import FMapPositive BinInt.
From Coq Require Export Lia.
From Subcert Require Export Containers.

#[global] Arguments N.add : simpl never.
#[global] Arguments N.sub : simpl never.
#[global] Arguments N.eqb : simpl never.

(* Splits conjunctions, follows the one way through each match, and substitutes equal numbers. *)
Ltac unpack_one :=
  match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H as [? ?]
  | H : (_ =? _) = true |- _ => apply N.eqb_eq in H; try subst
  | H : Z.eqb _ _ = true |- _ => apply Z.eqb_eq in H; try subst
  | H : (_ <=? _) = true |- _ => apply N.leb_le in H
  | H : (_ <? _) = true |- _ => apply N.ltb_lt in H
  | H : negb _ = true |- _ => apply negb_true_iff in H
  | H : eqb _ _ = true |- _ => apply eqb_prop in H; try subst
  | H : true = true |- _ => clear H
  | H : Some _ = Some _ |- _ => inversion H; clear H; try subst
  | H : match ?x with _ => _ end = true |- _ => follow x H
  | H : match ?x with _ => _ end = Some _ |- _ => follow x H
  end
with follow x H := tryif is_var x then (destruct x; try discriminate H) else (destruct x eqn:?; try discriminate H).
Ltac unpack := repeat unpack_one.

Lemma strong_induction (P : N -> Prop) : (forall i, (forall j, j < i -> P j) -> P i) -> forall i, P i.
Proof. exact (well_founded_ind N.lt_wf_0 P). Qed.

Lemma at_succ {A} (x : A) xs i : (x :: xs) !! N.succ i = xs !! i.
Proof. simpl; destruct (N.eqb_spec (N.succ i) 0); [lia | now rewrite N.pred_succ]. Qed.

Lemma at_nth {A} (xs : list A) : forall i, xs !! i = nth_error xs (N.to_nat i).
Proof.
  induction xs as [| x xs IH]; intro i; [now destruct (N.to_nat i) |].
  destruct i using N.peano_ind; [reflexivity |]. now rewrite at_succ, N2Nat.inj_succ, IH.
Qed.

Lemma at_in {A} (xs : list A) i x : xs !! i = Some x -> In x xs.
Proof. rewrite at_nth; apply nth_error_In. Qed.

Lemma at_map {A B} (f : A -> B) xs i : map f xs !! i = option_map f (xs !! i).
Proof. rewrite !at_nth; apply nth_error_map. Qed.

Lemma at_bounded {A} (xs : list A) i x : xs !! i = Some x -> (N.to_nat i < length xs)%nat.
Proof. rewrite at_nth; intro H; apply nth_error_Some; congruence. Qed.

Lemma at_exists {A} (xs : list A) i : (N.to_nat i < length xs)%nat -> exists x, xs !! i = Some x.
Proof. rewrite at_nth, <- nth_error_Some; destruct nth_error; [eauto | easy]. Qed.

Lemma at_numbered {A} (xs : list A) i : numbered xs !! i = option_map (pair i) (xs !! i).
Proof.
  enough (H : forall start i, numbered_from start xs !! i = option_map (pair (start + i)) (xs !! i)) by apply H.
  clear i; induction xs as [| x xs IH]; intros start i; [reflexivity |]; simpl.
  destruct (N.eqb_spec i 0); [simpl | rewrite IH]; do 2 f_equal; lia.
Qed.

Lemma in_numbered {A} (xs : list A) i x : In (i, x) (numbered xs) <-> xs !! i = Some x.
Proof.
  split; intro H.
  - apply In_nth_error in H as [n H]. rewrite <- (Nat2N.id n), <- at_nth, at_numbered in H.
    destruct (xs !! N.of_nat n) eqn:E; inversion H; now subst.
  - apply (at_in _ i); now rewrite at_numbered, H.
Qed.

Lemma all_in {A} {test : A -> bool} {xs x} : forallb test xs = true -> In x xs -> test x = true.
Proof. rewrite forallb_forall; auto. Qed.

Lemma all_numbered_at {A} {test : id -> A -> bool} {xs i x} :
  all_numbered test xs = true -> xs !! i = Some x -> test i x = true.
Proof. intros H K; apply in_numbered in K; apply (all_in H K). Qed.

Lemma pairwise_at {A B} {test : A -> B -> bool} {xs} : forall {ys}, pairwise test xs ys = true -> forall i,
  match xs !! i, ys !! i with Some x, Some y => test x y = true | None, None => True | _, _ => False end.
Proof.
  induction xs as [| x xs IH]; intros [| y ys] H i; try easy; simpl in *; unpack.
  destruct (i =? 0); auto; now apply IH.
Qed.

Lemma pairwise_length {A B} {test : A -> B -> bool} {xs} : forall {ys}, pairwise test xs ys = true -> length xs = length ys.
Proof. induction xs; intros [| y ys] H; try easy; simpl in *; unpack; auto. Qed.

Lemma is_empty_nil {A} (xs : list A) : is_empty xs = true -> xs = [].
Proof. now destruct xs. Qed.

Lemma le_maximum {A} (measure : A -> N) xs x : In x xs -> measure x <= maximum measure xs.
Proof. induction xs; simpl; [easy |]; intros [-> | H]; [| apply IHxs in H]; lia. Qed.

Lemma field_in {A} {l} {a : A} {items} : field l items = Some a -> In (l, a) items.
Proof.
  induction items as [| [k b] items IH]; simpl; [easy |].
  destruct (N.eqb_spec l k); [intros [= ->]; subst |]; auto.
Qed.

Lemma field_child {l a} {items : fields id} : field l items = Some a -> In a (map snd items).
Proof. intro H; apply (in_map snd _ _ (field_in H)). Qed.

Lemma field_filter {A} (test : id -> bool) l (items : fields A) :
  field l (filter (fun item => test (fst item)) items) = if test l then field l items else None.
Proof.
  induction items as [| [k b] items IH]; simpl; [now destruct (test l) |].
  destruct (test k) eqn:E; simpl; destruct (N.eqb_spec l k); subst; auto; now rewrite E in *.
Qed.

Lemma labels_within_field {A B} {some : fields A} {all : fields B} {l a} :
  labels_within some all = true -> field l some = Some a -> exists b, field l all = Some b.
Proof. intros H K; apply field_in, (all_in H) in K; unfold has_field in K; simpl in K; unpack; eauto. Qed.

Lemma same_fields_eq xs : forall ys, same_fields xs ys = true -> xs = ys.
Proof.
  unfold same_fields; induction xs as [| [l a] xs IH]; intros [| [k b] ys] H; try easy.
  simpl in H; unpack; f_equal; auto.
Qed.

Lemma fetch_empty {A} (default : A) i : fetch default empty_trie i = default.
Proof. unfold fetch, empty_trie; now rewrite PositiveMap.gempty. Qed.

Lemma fetch_store {A} (default x : A) t i j : fetch default (store i x t) j = if j =? i then x else fetch default t j.
Proof.
  unfold fetch, store; destruct (N.eqb_spec j i) as [-> | N].
  - now rewrite PositiveMap.gss.
  - rewrite PositiveMap.gso; auto; intro E; apply (f_equal Pos.pred_N) in E; now rewrite !N.pos_pred_succ in E.
Qed.

Lemma in_group {A} (items : fields A) i x : In x (fetch [] (group items) i) -> In (i, x) items.
Proof.
  induction items as [| [j y] items IH]; simpl; [now rewrite fetch_empty |].
  rewrite fetch_store; destruct (N.eqb_spec i j) as [-> |]; [intros [-> | H] |]; auto.
Qed.

Section Tabulate.
  Context {A R : Type} (default : R) (result : (id -> R) -> A -> R).

  Lemma tabulate_keeps items : forall start known j, j < start ->
    fetch default (tabulate_from default result start items known) j = fetch default known j.
  Proof.
    induction items as [| x items IH]; intros start known j L; simpl; auto.
    rewrite IH, fetch_store by lia; destruct (N.eqb_spec j start); [lia | auto].
  Qed.

  Lemma tabulate_from_at items : forall start known i,
    let final := fetch default (tabulate_from default result start items known) in
    match items !! i with
    | Some x => exists earlier, final (start + i) = result earlier x /\ forall j, j < start + i -> earlier j = final j
    | None => final (start + i) = fetch default known (start + i)
    end.
  Proof.
    induction items as [| x items IH]; intros start known i; [reflexivity |]; simpl.
    destruct (N.eqb_spec i 0) as [-> | N].
    - exists (fetch default known); rewrite N.add_0_r; split; [| intros j L]; rewrite tabulate_keeps, fetch_store by lia.
      + now rewrite N.eqb_refl.
      + destruct (N.eqb_spec j start); [lia | auto].
    - specialize (IH (N.succ start) (store start (result (fetch default known) x) known) (N.pred i)).
      replace (N.succ start + N.pred i) with (start + i) in IH by lia; simpl in IH.
      destruct (items !! N.pred i); auto.
      rewrite IH, fetch_store; destruct (N.eqb_spec (start + i) start); [lia | auto].
  Qed.

  (* Each result is computed from a function that agrees with the table on the earlier positions. *)
  Lemma tabulate_at items i :
    let final := fetch default (tabulate default result items) in
    match items !! i with
    | Some x => exists earlier, final i = result earlier x /\ forall j, j < i -> earlier j = final j
    | None => final i = default
    end.
  Proof. pose proof (tabulate_from_at items 0 empty_trie i) as H; now rewrite fetch_empty in H. Qed.
End Tabulate.

Lemma trie_of_at {A} (default : A) items i :
  fetch default (trie_of default items) i = match items !! i with Some x => x | None => default end.
Proof.
  pose proof (tabulate_at default (fun _ x => x) items i) as H; simpl in H.
  destruct (items !! i); [destruct H as (_ & H & _) |]; exact H.
Qed.

(* [take (f = x) as H] names the hypothesis of that form, which [unpack] has left unnamed. *)
Tactic Notation "take" open_constr(form) "as" ident(name) :=
  match goal with H : ?fact |- _ => unify fact form; rename H into name end.
