(* A theorem that does not use [abort] never meets it when it runs, and the checker's table of tainted
   nodes misses no use. *)
From Subcert Require Export Statement Checker TableFacts.

Lemma in_with_one_more {A} (x y : A) before after : In x (before ++ y :: after) <-> y = x \/ In x (before ++ after).
Proof. rewrite !in_app_iff; simpl; tauto. Qed.

Section Clean.
  Variable c : certificate.

  Inductive clean : term -> Prop :=
  | clean_var i : clean (Var i)
  | clean_lam b : clean b -> clean (Lam b)
  | clean_app t u : clean t -> clean u -> clean (App t u)
  | clean_rec items : (forall item, In item items -> clean (snd item)) -> clean (Rec items)
  | clean_proj t l : clean t -> clean (Proj t l)
  | clean_con l t : clean t -> clean (Con l t)
  | clean_case t branches default : clean t -> (forall item, In item branches -> clean (snd item)) ->
      (forall d, default = Some d -> clean d) -> clean (Case t branches default)
  | clean_fix b : clean b -> clean (Fix b)
  | clean_const k : ~ uses_abort c k -> clean (Const k)
  | clean_print text : clean (Print text)
  | clean_quote v : clean_value v -> clean (Quote v)
  | clean_wrong : clean Wrong
  with clean_value : value -> Prop :=
  | clean_vlam b : clean b -> clean_value (VLam b)
  | clean_vfix b : clean b -> clean_value (VFix b)
  | clean_vrec items : (forall item, In item items -> clean_value (snd item)) -> clean_value (VRec items)
  | clean_vcon l v : clean_value v -> clean_value (VCon l v).
  Hint Constructors clean clean_value : core.

  Lemma clean_fields {A} (f : A -> term) items :
    (forall item, In item items -> clean (f (snd item))) -> forall item, In item (map_fields f items) -> clean (snd item).
  Proof. intros H item I; apply in_map_iff in I as (source & <- & I); now apply H. Qed.

  Lemma clean_default {A} (f : A -> term) default :
    (forall d, default = Some d -> clean (f d)) -> forall d, option_map f default = Some d -> clean d.
  Proof. destruct default; intros H d [= <-]; auto. Qed.

  Lemma clean_subst u t : clean u -> clean t -> forall k, clean (subst k u t).
  Proof.
    intro U; induction 1; intro depth; simpl; auto.
    - destruct (_ =? _); auto.
    - constructor; apply clean_fields; auto.
    - constructor; [| apply clean_fields | apply clean_default]; auto.
  Qed.

  Lemma clean_term_at depth : forall i, ~ reaches_abort c i -> clean (term_at (nodes c) depth i).
  Proof.
    induction depth as [| depth IH]; intros i N; simpl; auto; destruct (nodes c !! i) as [n |] eqn:E; auto.
    assert (C : forall j, In j (children n) -> clean (term_at (nodes c) depth j)) by eauto using abort_in_child.
    destruct n; simpl in *; auto 6.
    - constructor; apply clean_fields; auto using in_map.
    - constructor; [auto | apply clean_fields; auto 6 using in_or_app, in_map |].
      apply clean_default; intros d ->; simpl in C; auto.
    - constructor; intros (s & j & ? & ? & ?); eauto using abort_in_constant.
    - destruct N; now apply abort_itself.
    - induction (number_of digits) using N.peano_ind; [now repeat constructor | rewrite with_successors_succ; auto].
  Qed.

  Lemma clean_term_of k : ~ uses_abort c k -> clean (term_of c k).
  Proof.
    intro N; unfold term_of; destruct statement_of as [[t a |] |] eqn:S; auto.
    apply clean_term_at; intro R; apply N; exists (Typing t a), t; simpl; auto.
  Qed.

  Definition stays_clean (f : computation) : Prop :=
    forall past, match f past with Value v _ => clean_value v | Aborted _ => False | _ => True end.

  Lemma clean_bind f g : stays_clean f -> (forall v, clean_value v -> stays_clean (g v)) -> stays_clean (bind f g).
  Proof. intros F G past; specialize (F past); unfold bind; destruct f; auto; now apply G. Qed.

  Lemma clean_result v : clean_value v -> stays_clean (Value v).
  Proof. now intros V past. Qed.

  Lemma clean_field l v items : clean_value (VRec items) -> field l items = Some v -> clean_value v.
  Proof. inversion 1 as [| | ? All |]; intro F; apply (All _ (field_in F)). Qed.

  Lemma clean_choice order labels next : (forall k, stays_clean (next k)) -> stays_clean (choose order labels next).
  Proof. intros H past; apply H. Qed.

  Theorem run_stays_clean order fuel : forall t, clean t ->
    stays_clean (run (term_of c) order fuel t) /\ stays_clean (force (term_of c) order fuel t).
  Proof.
    assert (Stuck : stays_clean (stop Stuck)) by easy.
    induction fuel as [| fuel IH]; [easy |].
    pose proof (fun t C => proj1 (IH t C)) as Run; pose proof (fun t C => proj2 (IH t C)) as Force; clear IH.
    intros t C; split; cbn [run force].
    - destruct C as [| | | items All | | | t branches default ? Branches | | | | |];
        auto using clean_result, clean_term_of.
      + apply clean_bind; auto; intros v V; apply clean_bind; auto; intros f []; auto using clean_subst.
      + destruct items as [| first others] eqn:Items; [apply clean_result; now constructor | rewrite <- Items in *].
        apply clean_choice; intro k; rewrite <- (firstn_skipn k items) in All.
        destruct (skipn k items) as [| [l t] after]; auto.
        apply clean_bind; [apply Run, (All (l, t)), in_elt |]; intros v V.
        apply clean_bind; [apply Run; constructor; intros item I; apply All, in_with_one_more; auto |].
        intros r [| | vs Values |]; auto; rewrite <- (firstn_skipn k vs) in Values.
        apply clean_result; constructor; intros item I; apply in_with_one_more in I as [<- |]; auto.
      + apply clean_bind; auto; intros [] R; auto; destruct field eqn:F; eauto using clean_result, clean_field.
      + apply clean_bind; auto using clean_result.
      + apply clean_bind; auto; intros s []; auto; destruct field eqn:F; [| destruct default; auto 6].
        apply Run; constructor; auto; apply (Branches _ (field_in F)).
      + intro past; now constructor.
    - apply clean_bind; auto; intros v []; auto using clean_result, clean_subst.
  Qed.

  Lemma clean_holds_no_abort v : holds_abort v -> ~ clean_value v.
  Proof. induction 1 as [| | l v items I]; inversion 1 as [| | ? All |]; auto; apply All in I; auto. Qed.
End Clean.

Theorem taint_is_complete c given : all_numbered (taint_ok (table_of c) given) (nodes c) = true ->
  reports_every_abort c (may_abort (table_of c) given).
Proof.
  intro OK; assert (Through : forall k s j, statement_of c k = Some s -> In j (parts s) -> is_tainted given j = true ->
                              may_abort (table_of c) given k = true).
  { intros k s j S I J; unfold may_abort; rewrite statement_at_position, S; apply existsb_exists; eauto. }
  enough (Nodes : forall i, reaches_abort c i -> is_tainted given i = true) by (intros k (s & j & ? & ? & ?); eauto).
  induction 1 as [i E | i n j E I _ IH | i k s j E S I _ IH];
    apply (all_numbered_at OK), orb_prop in E as [E | E]; auto; try easy.
  - assert (Child : existsb (is_tainted given) (children n) = true) by (apply existsb_exists; eauto).
    rewrite Child in E; now destruct n.
  - now rewrite (Through k s j) in E.
Qed.
