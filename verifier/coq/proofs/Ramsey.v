(* Podelski and Rybalchenko's theorem: no infinite sequence has every pair of its items related by one
   of finitely many well-founded relations. It stands in for Ramsey's theorem. *)
From Coq Require Import Classical ClassicalEpsilon List Lia.

Lemma increasing_gaps g : (forall k, g k < g (S k)) -> forall k l, k < l -> g (S k) <= g l.
Proof. intros H k l L; induction L as [| l]; [lia | specialize (H l); lia]. Qed.

(* A property holds along a subsequence, or fails from some point on. *)
Lemma often_or_never (P : nat -> Prop) :
  (exists g, (forall k l, k < l -> g k < g l) /\ forall k, P (g k)) \/ exists n, forall j, n <= j -> ~ P j.
Proof.
  apply NNPP; intro N; destruct (choice (fun n j => n <= j /\ P j)) as [h H].
  { intro n; apply NNPP; intro M; apply N; right; exists n; intros j L Q; eauto. }
  apply N; left; pose (g := fix g k := h (match k with 0 => 0 | S k => S (g k) end)).
  assert (I : forall k, g k < g (S k)) by (intro; apply H).
  exists g; split; [| intros []; apply H].
  intros k l L; pose proof (increasing_gaps g I k l L); specialize (I k); lia.
Qed.

Definition covered {A} (relations : list (A -> A -> Prop)) (x : nat -> A) : Prop :=
  forall i j, i < j -> Exists (fun R => R (x j) (x i)) relations.

Theorem no_covered_sequence {A} (relations : list (A -> A -> Prop)) :
  Forall (@well_founded A) relations -> forall x, ~ covered relations x.
Proof.
  induction 1 as [| R others W _ IH]; [intros x C; specialize (C 0 1 (le_n _)); inversion C |].
  (* If no item has a covered sequence R-below it, some subsequence avoids R. *)
  assert (Avoid : forall x, covered (R :: others) x ->
                  (forall i y, covered (R :: others) y -> ~ forall k, R (y k) (x i)) -> False).
  { intros x C H; destruct (choice (fun i n => forall j, n <= j -> ~ R (x j) (x i))) as [n N].
    { intro i; destruct (often_or_never (fun j => R (x j) (x i))) as [(g & G & K) |]; auto.
      destruct (H i (fun k => x (g k))); auto; intros k l L; auto. }
    pose (g := fix g k := match k with 0 => 0 | S k => S (g k + n (g k)) end).
    apply (IH (fun k => x (g k))); intros k l L.
    assert (M : S (g k + n (g k)) <= g l) by (apply (increasing_gaps g); auto; intro; simpl; lia).
    destruct (proj1 (Exists_cons _ _ _) (C (g k) (g l) ltac:(lia))) as [K |]; auto.
    destruct (N (g k) (g l)); auto; lia. }
  assert (Below : forall a x, covered (R :: others) x -> ~ forall k, R (x k) a).
  { intro a; induction (W a) as [a _ IHa]; intros x C K; apply (Avoid x C); eauto. }
  intros x C; apply (Avoid x C); eauto.
Qed.
