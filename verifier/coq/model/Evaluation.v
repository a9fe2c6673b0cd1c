(* Evaluation as a relation, which the model is built on. It differs from [run] in one way: using
   [abort] gives [abort] back instead of stopping, so no rule has to pass an error on. Going wrong
   and looping have no derivation. *)
From Subcert Require Export Interpreter.

(* What applying, projecting and matching do with a forced value. *)
Definition applied (f v : value) : option term :=
  match f with VLam b => Some (subst 0 (Quote v) b) | VAbort => Some (Quote VAbort) | _ => None end.
Definition projected (r : value) (l : id) : option value :=
  match r with VRec vs => field l vs | VAbort => Some VAbort | _ => None end.
Definition selected (s : value) (branches : fields term) (default : option term) : option term :=
  match s with
  | VCon l v =>
      match field l branches with
      | Some branch => Some (App branch (Quote v))
      | None => option_map (fun d => App d (Quote s)) default
      end
  | VAbort => Some (Quote VAbort)
  | _ => None
  end.
Definition is_fix (v : value) : bool := match v with VFix _ => true | _ => false end.

Section Evaluation.
  Variable definition : id -> term.

  Inductive evaluates : term -> value -> Prop :=
  | eval_quote v : evaluates (Quote v) v
  | eval_lam b : evaluates (Lam b) (VLam b)
  | eval_fix b : evaluates (Fix b) (VFix b)
  | eval_const k v : evaluates (definition k) v -> evaluates (Const k) v
  | eval_print text : evaluates (Print text) (VRec [])
  | eval_con l t v : evaluates t v -> evaluates (Con l t) (VCon l v)
  | eval_nil : evaluates (Rec []) (VRec [])
  | eval_cons l t v ts vs :
      evaluates t v -> evaluates (Rec ts) (VRec vs) -> evaluates (Rec ((l, t) :: ts)) (VRec ((l, v) :: vs))
  | eval_app t u v f b r :
      evaluates u v -> forces t f -> applied f v = Some b -> evaluates b r -> evaluates (App t u) r
  | eval_proj t l h r : forces t h -> projected h l = Some r -> evaluates (Proj t l) r
  | eval_case t bs d h b r : forces t h -> selected h bs d = Some b -> evaluates b r -> evaluates (Case t bs d) r
  with forces : term -> value -> Prop :=
  | force_done t v : evaluates t v -> is_fix v = false -> forces t v
  | force_fix t b h : evaluates t (VFix b) -> forces (subst 0 (Fix b) b) h -> forces t h.

  Scheme evaluates_mutual := Minimality for evaluates Sort Prop
  with forces_mutual := Minimality for forces Sort Prop.
  Combined Scheme evaluation_ind from evaluates_mutual, forces_mutual.

  Lemma deterministic :
    (forall t v, evaluates t v -> forall w, evaluates t w -> v = w) /\
    (forall t v, forces t v -> forall w, forces t w -> v = w).
  Proof.
    apply evaluation_ind; intros; match goal with H : _ _ ?w |- _ = ?w => inversion H; subst; clear H end;
      repeat match goal with
      | IH : forall w, ?R ?t w -> _ = w, H : ?R ?t _ |- _ => apply IH in H; try subst
      | H : VFix _ = VFix _ |- _ => injection H as ->
      | H : ?x = Some ?a, K : ?x = Some ?b |- _ => assert (a = b) by congruence; clear K; subst
      end; easy || congruence.
  Qed.

  Definition evaluates_like (t u : term) : Prop := forall v, evaluates t v <-> evaluates u v.

  Ltac determine := repeat match goal with
    | H : evaluates ?t _, K : evaluates ?t _ |- _ => apply (proj1 deterministic _ _ H) in K; subst
    | H : forces ?t _, K : forces ?t _ |- _ => apply (proj2 deterministic _ _ H) in K; subst
    end.

  Lemma like_its_value t v : evaluates t v -> evaluates_like t (Quote v).
  Proof. intros E w; split; intro H; [determine; constructor | now inversion H; subst]. Qed.

  Lemma const_like_definition k : evaluates_like (Const k) (definition k).
  Proof. split; [now inversion 1 | apply eval_const]. Qed.

  Lemma app_like_body t u f v b :
    forces t f -> evaluates u v -> applied f v = Some b -> evaluates_like (App t u) b.
  Proof. intros H E C r; split; [inversion 1; subst; determine; congruence | eauto using eval_app]. Qed.

  Lemma case_like_branch t bs d h b : forces t h -> selected h bs d = Some b -> evaluates_like (Case t bs d) b.
  Proof. intros H C r; split; [inversion 1; subst; determine; congruence | eauto using eval_case]. Qed.
End Evaluation.
#[global] Hint Constructors evaluates forces : core.
