(* The laws of membership in a candidate: what makes each way of building or using a value sound. *)
From Coq Require Import Classical ClassicalEpsilon.
From Subcert Require Export Candidates ContainerFacts.

Lemma field_map {A B} (f : A -> B) l items : field l (map_fields f items) = option_map f (field l items).
Proof. induction items as [| [k a] items IH]; simpl; auto; now destruct (l =? k). Qed.

Lemma with_successors_succ label n t : with_successors label (N.succ n) t = Con label (with_successors label n t).
Proof. unfold with_successors; now rewrite !N2Nat.inj_iter, N2Nat.inj_succ. Qed.

Lemma subst_with_successors depth u label n t :
  subst depth u (with_successors label n t) = with_successors label n (subst depth u t).
Proof. induction n as [| n IH] using N.peano_ind; auto; rewrite !with_successors_succ; simpl; now rewrite IH. Qed.

Section Membership.
  Context {definition : id -> term}.
  Notation evaluates := (evaluates definition).
  Notation forces := (forces definition).
  Notation member := (member definition).
  Notation functions := (functions definition).

  Definition terminates (t : term) : Prop := exists v, evaluates t v.

  Lemma member_like {t u} : evaluates_like definition t u -> forall A, member t A <-> member u A.
  Proof.
    intros S A; split; intros (h & H & K); exists h; split; auto; inversion H; subst;
      match goal with E : evaluates _ _ |- _ => apply S in E end; eauto.
  Qed.

  Lemma member_value {t v} : evaluates t v -> forall A, member t A <-> member (Quote v) A.
  Proof. intro E; apply member_like, like_its_value, E. Qed.

  Lemma member_terminates {t A} : member t A -> terminates t.
  Proof. intros (h & [] & _); eexists; eauto. Qed.

  Lemma abort_member A : member (Quote VAbort) A.
  Proof. exists VAbort; auto. Qed.

  Lemma member_intro t h (A : candidate) : evaluates t h -> is_fix h = false -> A h -> member t A.
  Proof. exists h; auto. Qed.

  Lemma member_weaken t (A B : candidate) : (forall h, A h -> B h) -> member t A -> member t B.
  Proof. intros I (h & H & [| K]); exists h; auto. Qed.

  Lemma member_forced {t h} : forces t h -> forall A, member t A <-> h = VAbort \/ A h.
  Proof. intros F A; split; [intros (g & G & K); now rewrite (proj2 (deterministic _) _ _ F _ G) | exists h; auto]. Qed.

  (* To show an inclusion at [t], reason on the one value that it forces to. *)
  Lemma member_by_value t (A B : candidate) :
    (forall h, forces t h -> (forall X, member t X <-> X h) -> A h -> B h) -> member t A -> member t B.
  Proof.
    intros I (h & H & K); exists h; split; auto.
    destruct (classic (h = VAbort)) as [| N]; auto; right; apply I; [auto | | tauto].
    intro X; rewrite (member_forced H); tauto.
  Qed.

  Lemma member_unroll b A : member (subst 0 (Fix b) b) A -> member (Fix b) A.
  Proof. intros (h & H & K); exists h; eauto. Qed.

  Lemma member_beta {t b} v : forces t (VLam b) -> forall A, member (App t (Quote v)) A <-> member (subst 0 (Quote v) b) A.
  Proof. intro H; eapply member_like, app_like_body; eauto; reflexivity. Qed.

  Lemma member_lam_beta b v A : member (App (Lam b) (Quote v)) A <-> member (subst 0 (Quote v) b) A.
  Proof. apply member_beta; auto. Qed.

  (* The argument need only be typed if [guard] holds, which the function's value then shows. *)
  Lemma member_app (guard : Prop) t u A B :
    member t (fun h => guard /\ functions A B h) -> terminates u -> (guard -> member u A) -> member (App t u) B.
  Proof.
    intros (h & H & K) [v E] U; destruct K as [-> | (G & b & -> & K)];
      rewrite (member_like (app_like_body _ _ _ _ _ _ H E eq_refl)).
    - apply abort_member.
    - apply K, (member_value E), U, G.
  Qed.

  Lemma member_apply t u A B : member t (functions A B) -> member u A -> member (App t u) B.
  Proof.
    intros F U; apply (member_app True _ _ A); eauto using member_terminates.
    revert F; apply member_weaken; auto.
  Qed.

  (* A function of some type has every function type that its applications respect. *)
  Lemma member_functions t A0 B0 A B :
    (forall v, member (Quote v) A -> member (App t (Quote v)) B) ->
    member t (functions A0 B0) -> member t (functions A B).
  Proof.
    intro K; apply member_by_value; intros h H _ (b & -> & _); exists b; split; auto.
    intros v V; apply (member_beta v H); auto.
  Qed.

  Lemma counterexample_spec f A B : let w := Quote (counterexample definition f A B) in
    member w A /\ (member (App f w) B -> forall v, member (Quote v) A -> member (App f (Quote v)) B).
  Proof.
    unfold counterexample; apply epsilon_spec.
    destruct (classic (exists v, member (Quote v) A /\ ~ member (App f (Quote v)) B)) as [(v & V & N) | N].
    - exists v; tauto.
    - exists VAbort; split; [apply abort_member |]; intros _ v V; apply NNPP; eauto.
  Qed.

  Lemma identity_counterexample A B : let w := Quote (counterexample definition (Lam (Var 0)) A B) in
    (member w A -> member w B) -> forall t, member t A -> member t B.
  Proof.
    intros w I t M; destruct (counterexample_spec (Lam (Var 0)) A B) as [W K], (member_terminates M) as [v E].
    rewrite (member_value E) in *; apply (member_lam_beta (Var 0) v), K, M; apply member_lam_beta, I, W.
  Qed.

  Lemma member_field {t vs l v} : forces t (VRec vs) -> field l vs = Some v ->
    forall A, member (Proj t l) A <-> member (Quote v) A.
  Proof. intros H F; apply member_value; eauto. Qed.

  Lemma member_project t l extensible types A :
    member t (records definition extensible types) -> types l = Some A -> member (Proj t l) A.
  Proof.
    intros (h & H & [-> | (vs & -> & K & _)]) L.
    - exists VAbort; eauto.
    - destruct (K _ _ L) as (v & F & V); now apply (member_field H F).
  Qed.

  Lemma member_payload {t l v} : forces t (VCon l v) ->
    forall A, member (Case t [(l, Lam (Var 0))] None) A <-> member (Quote v) A.
  Proof.
    intros H A; rewrite <- (member_lam_beta (Var 0) v); eapply member_like, case_like_branch; eauto.
    simpl; now rewrite N.eqb_refl.
  Qed.

  Lemma member_by_constructor t payloads B :
    (forall l A, payloads l = Some A ->
       member t (variants definition (fun k => if k =? l then Some A else None)) -> member t B) ->
    member t (variants definition payloads) -> member t B.
  Proof.
    intros Each (h & F & [-> | (l & v & A & -> & L & V)]); [exists VAbort; auto |].
    apply (Each l A L); exists (VCon l v); split; auto; right; exists l, v, A; now rewrite N.eqb_refl.
  Qed.

  Lemma with_successors_terminates label n t : terminates t -> terminates (with_successors label n t).
  Proof.
    intro T; induction n as [| n [v E]] using N.peano_ind; auto; rewrite with_successors_succ; eexists; eauto.
  Qed.

  Lemma record_evaluates ts : (forall l t, In (l, t) ts -> terminates t) ->
    exists vs, evaluates (Rec ts) (VRec vs) /\ forall l,
      match field l ts with Some t => exists v, field l vs = Some v /\ evaluates t v | None => field l vs = None end.
  Proof.
    induction ts as [| [k t] ts IH]; intro E; [exists []; simpl; auto |].
    destruct (E k t) as [v V]; [now left |]. destruct IH as (vs & R & G); [intros; eapply E; right; eauto |].
    exists ((k, v) :: vs); split; auto; intro l; simpl; destruct (l =? k); [eauto | apply G].
  Qed.
End Membership.
Arguments terminates : clear implicits.
