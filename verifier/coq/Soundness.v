(* The theorems about the checker. trusted/Statement.v says what the promises mean. *)
From Coq Require Import Classical.
From Subcert Require Import Descent Safety.

Section Soundness.
  Variables (c : certificate) (given : advice).
  Hypothesis accepted : check c given = true.

  Local Instance accepted_is_well_formed : well_formed c.
  Proof. unfold check in accepted; unpack; now split. Qed.

  (* Every theorem, typing or subtyping, is true in every model. *)
  Theorem theorems_are_true k : theorem_true c k.
  Proof.
    induction k as [k IH] using strong_induction; intros s m S; unfold statement_of in S.
    destruct (theorems c !! k) as [proof |] eqn:E; [injection S as <- | easy].
    pose proof (pairwise_at (proj2 (andb_prop _ _ accepted)) k) as OK; rewrite at_numbered, E in OK; simpl in OK.
    destruct (closures given !! k) as [found |]; [| easy]; exact (accepted_proof_is_true k proof found IH OK m).
  Qed.

  Let any_model : model := fun _ _ => nothing.

  Lemma term_has_its_type {k t a} : statement_of c k = Some (Typing t a) -> mem c (term_of c k) (ty c any_model a).
  Proof. intro S; rewrite (term_of_theorem any_model S); apply (theorems_are_true k _ _ S). Qed.

  Theorem checker_is_sound : terms_are_safe c.
  Proof. intros k t a S; eapply member_runs_safely; [apply (term_has_its_type S) | apply clean_term_of]. Qed.

  (* The command refuses a claim by [may_abort], so this is what makes [--allow abort] necessary. *)
  Theorem abort_is_reported : reports_every_abort c (may_abort (table_of c) given).
  Proof. apply taint_is_complete; unfold check in accepted; now unpack. Qed.

  Theorem bottom_is_empty : nothing_has_every_type c.
  Proof.
    intros k t a x S A X; apply NNPP; intro N.
    destruct (clean_member_forces (fun _ _ => O) (term_has_its_type S) (clean_term_of c k N)) as (_ & h & _ & _ & _ & H).
    rewrite (meaning_equation _ (node_at_some A)) in H; specialize (H nothing).
    now rewrite (meaning_equation _ (node_at_some X)) in H.
  Qed.

  (* In the model, a function is total on the whole of its domain, and lands in its codomain. *)
  Theorem functions_respect_their_types k f arrow a b m u :
    statement_of c k = Some (Typing f arrow) -> nodes c !! arrow = Some (NArrow a b) ->
    mem c u (ty c m a) -> mem c (App (term_of c k) u) (ty c m b).
  Proof.
    intros S A; apply member_apply; rewrite (term_of_theorem m S).
    pose proof (theorems_are_true k _ m S) as F; simpl in F; now rewrite (meaning_equation m (node_at_some A)) in F.
  Qed.

  Theorem applications_are_safe : functions_are_total c.
  Proof.
    intros k f arrow a b j u F A U; eapply member_runs_safely.
    - apply (functions_respect_their_types _ _ _ _ _ _ _ F A (term_has_its_type U)).
    - intro N; constructor; apply clean_term_of; tauto.
  Qed.

  Theorem inductive_data_is_finite : data_is_finite c.
  Proof.
    intros k t a S D N order; apply (data_type_is_finite any_model order a D no_values).
    - intro i; apply empty_is_finite.
    - apply (term_has_its_type S).
    - now apply clean_term_of.
  Qed.
End Soundness.
