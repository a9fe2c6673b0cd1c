(* The interpreter agrees with the evaluation relation: where the relation gives a value, [run] gives
   the same one or stops on [abort], and with less fuel it can only run out. *)
From Coq Require Import Classical.
From Subcert Require Export Evaluation ContainerFacts.

Section Adequacy.
  Variable definition : id -> term.

  (* [possible] must hold if a value is given at all. *)
  Definition gives (f : nat -> computation) (v : value) (possible : Prop) : Prop :=
    exists enough, forall fuel printed,
      match f fuel printed with
      | Value w _ => w = v /\ possible
      | Aborted => True
      | Stuck => False
      | OutOfFuel => (fuel < enough)%nat
      end.

  Lemma gives_value v (possible : Prop) : possible -> gives (fun _ => Value v) v possible.
  Proof. now exists O. Qed.

  Lemma gives_after_step f v possible : (forall printed, f O printed = OutOfFuel) ->
    gives (fun fuel => f (S fuel)) v possible -> gives f v possible.
  Proof.
    intros Zero [enough H]; exists (S enough); intros [| fuel] printed; [rewrite Zero; lia |].
    specialize (H fuel printed); destruct f; auto; lia.
  Qed.

  Lemma gives_bind f g v w (P Q : Prop) :
    gives f v P -> (P -> gives (fun fuel => g fuel v) w Q) -> gives (fun fuel => bind (f fuel) (g fuel)) w Q.
  Proof.
    intros [first F] G; unfold bind; destruct (classic P) as [Yes | No].
    - destruct (G Yes) as [second K]; exists (first + second)%nat; intros fuel printed; specialize (F fuel printed).
      destruct f as [u later | | |]; auto; [| lia]; destruct F as [-> _]; specialize (K fuel later); destruct g; auto; lia.
    - exists first; intros fuel printed; specialize (F fuel printed); destruct f; tauto.
  Qed.

  Theorem interpreter_agrees :
    (forall t v, evaluates definition t v -> gives (fun fuel => run definition fuel t) v True) /\
    (forall t h, forces definition t h -> gives (fun fuel => force definition fuel t) h (h <> VAbort)).
  Proof.
    apply evaluation_ind; intros; (apply gives_after_step; [reflexivity |]); cbn [run force];
      repeat (eapply gives_bind; [eassumption | intro]); auto using gives_value.
    - now exists O.
    - now apply gives_value.
    - destruct f; try easy; simpl in *; unpack; assumption.
    - destruct h; try easy; simpl in *; destruct field; [| easy]; unpack; now apply gives_value.
    - destruct h; try easy; simpl in *; destruct field; [| destruct d; [| easy]]; simpl in *; unpack; assumption.
    - destruct v; try (apply gives_value; easy); [easy | now exists O].
  Qed.
End Adequacy.
