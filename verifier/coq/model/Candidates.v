(* What types denote. A candidate is any set of forced values: it needs no closure property, because
   evaluation is deterministic. [abort] is a member of every candidate. *)
From Coq Require Import ClassicalEpsilon.
From Subcert Require Export Evaluation.

Definition candidate := value -> Prop.

Section Candidates.
  Variable definition : id -> term.

  Definition member (t : term) (A : candidate) : Prop := exists h, forces definition t h /\ (h = VAbort \/ A h).

  Definition functions (A B : candidate) : candidate := fun h =>
    exists b, h = VLam b /\ forall v, member (Quote v) A -> member (subst 0 (Quote v) b) B.

  Definition variants (payloads : id -> option candidate) : candidate := fun h =>
    exists l v A, h = VCon l v /\ payloads l = Some A /\ member (Quote v) A.

  Definition records (extensible : bool) (types : id -> option candidate) : candidate := fun h =>
    exists vs, h = VRec vs /\
      (forall l A, types l = Some A -> exists v, field l vs = Some v /\ member (Quote v) A) /\
      (extensible = false -> forall l, types l = None -> field l vs = None).

  (* A member of [A] that [f] does not take into [B] if there is one, and some member otherwise. *)
  Definition counterexample (f : term) (A B : candidate) : value :=
    epsilon (inhabits VAbort) (fun v => member (Quote v) A /\
      (member (App f (Quote v)) B -> forall w, member (Quote w) A -> member (App f (Quote w)) B)).
End Candidates.
