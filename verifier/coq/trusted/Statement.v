(* What is promised of a certificate that the checker accepts. Soundness.v proves it. Nothing here
   speaks of the checker or of the model. *)
From Subcert Require Export Interpreter.

(* [abort] can be reached from a node, through any number of constants. *)
Inductive reaches_abort (c : certificate) : id -> Prop :=
| abort_itself i : nodes c !! i = Some NAbort -> reaches_abort c i
| abort_in_child i n j :
    nodes c !! i = Some n -> In j (children n) -> reaches_abort c j -> reaches_abort c i
| abort_in_constant i k s j :
    nodes c !! i = Some (NConstant k) -> statement_of c k = Some s -> In j (parts s) ->
    reaches_abort c j -> reaches_abort c i.
Definition uses_abort (c : certificate) (k : id) : Prop :=
  exists s j, statement_of c k = Some s /\ In j (parts s) /\ reaches_abort c j.

Inductive holds_abort : value -> Prop :=
| is_abort : holds_abort VAbort
| in_payload l v : holds_abort v -> holds_abort (VCon l v)
| in_field l v items : In (l, v) items -> holds_abort v -> holds_abort (VRec items).

(* In whatever order fields are taken, running [t] never gets stuck, and ends once it has enough fuel.
   If it stops on [abort], or gives a value that holds it, then [excuse] is true. *)
Definition runs_safely (c : certificate) (t : term) (excuse : Prop) : Prop :=
  exists enough, forall order fuel,
    match run (term_of c) order fuel t at_start with
    | Value v _ => holds_abort v -> excuse
    | Aborted _ => excuse
    | Stuck => False
    | OutOfFuel => (fuel < enough)%nat
    end.

(* The main promise. *)
Definition terms_are_safe (c : certificate) : Prop :=
  forall k t a, statement_of c k = Some (Typing t a) -> runs_safely c (term_of c k) (uses_abort c k).

(* A test on theorems, such as the one behind [--allow abort], misses none that uses [abort]. *)
Definition reports_every_abort (c : certificate) (reported : id -> bool) : Prop :=
  forall k, uses_abort c k -> reported k = true.

(* Only [abort] gives the type ∀X.X. *)
Definition nothing_has_every_type (c : certificate) : Prop :=
  forall k t a x, statement_of c k = Some (Typing t a) ->
    nodes c !! a = Some (NForall OverTypes x) -> nodes c !! x = Some (NTypeVar 0) -> uses_abort c k.

(* A function may be applied to any term that has the type of its domain. *)
Definition functions_are_total (c : certificate) : Prop :=
  forall k f arrow a b j u, statement_of c k = Some (Typing f arrow) ->
    nodes c !! arrow = Some (NArrow a b) -> statement_of c j = Some (Typing u a) ->
    runs_safely c (App (term_of c k) (term_of c j)) (uses_abort c k \/ uses_abort c j).

(* The types made of variants, strict records and μ. *)
Inductive data_type (c : certificate) : id -> Prop :=
| data_variable a i : nodes c !! a = Some (NTypeVar i) -> data_type c a
| data_mu a size b : nodes c !! a = Some (NRecursive Mu size b) -> data_type c b -> data_type c a
| data_fields a items :
    nodes c !! a = Some (NSum items) \/ nodes c !! a = Some (NProduct items false) ->
    (forall l b, field l items = Some b -> data_type c b) -> data_type c a.

(* Forcing a term, then each of its parts, and so on, ends with a tree of constructors and records. *)
Inductive finite_data (c : certificate) (order : field_order) : term -> Prop :=
| finite_variant t fuel l v past : force (term_of c) order fuel t at_start = Value (VCon l v) past ->
    finite_data c order (Quote v) -> finite_data c order t
| finite_record t fuel items past : force (term_of c) order fuel t at_start = Value (VRec items) past ->
    (forall l v, field l items = Some v -> finite_data c order (Quote v)) -> finite_data c order t.

Definition data_is_finite (c : certificate) : Prop :=
  forall k t a, statement_of c k = Some (Typing t a) -> data_type c a -> ~ uses_abort c k ->
    forall order, finite_data c order (term_of c k).
