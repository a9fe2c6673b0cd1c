(* What it means to run the term of a theorem: call by value, as docs/language.md gives it. *)
From Subcert Require Export Certificate.

Inductive term : Set :=
| Var (index : N) | Lam (body : term) | App (function argument : term)
| Rec (items : fields term) | Proj (record : term) (label : id) | Con (label : id) (payload : term)
| Case (scrutinee : term) (branches : fields term) (default : option term)
| Fix (body : term) | Const (theorem : id) | Print (text : id)
| Quote (v : value)  (* a value that has been computed *)
| Wrong              (* what is no term; running it gets stuck *)
with value : Set :=
| VLam (body : term) | VFix (body : term) | VRec (items : fields value)
| VCon (label : id) (payload : value) | VAbort.

Definition map_fields {A B} (f : A -> B) : fields A -> fields B :=
  map (fun item => (fst item, f (snd item))).

(* [t] under [n] constructors. *)
Definition with_successors (label : id) (n : N) (t : term) : term := N.iter n (Con label) t.

(* The term that a node stands for, given those of its children. *)
Definition term_of_node (child : id -> term) (n : node) : term :=
  match n with
  | NVar i => Var i
  | NLambda b => Lam (child b)
  | NApply t u => App (child t) (child u)
  | NRecord items => Rec (map_fields child items)
  | NProject t l => Proj (child t) l
  | NConstruct l t => Con l (child t)
  | NCase t branches d => Case (child t) (map_fields child branches) (option_map child d)
  | NFix b => Fix (child b)
  | NConstant k => Const k
  | NPrint text => Print text
  | NAbort => Quote VAbort
  | NNumeral z s digits => with_successors s (number_of digits) (Con z (Rec []))
  | _ => Wrong
  end.
Fixpoint term_at (table : list node) (depth : nat) (i : id) : term :=
  match depth, table !! i with
  | S depth, Some n => term_of_node (term_at table depth) n
  | _, _ => Wrong
  end.
Definition term_of (c : certificate) (k : id) : term :=
  match statement_of c k with
  | Some (Typing t _) => term_at (nodes c) (length (nodes c)) t
  | _ => Wrong
  end.

(* Puts [u] for the variable [k]. Only closed terms are run, so no index needs to be shifted. *)
Fixpoint subst (k : N) (u t : term) : term :=
  match t with
  | Var i => if i =? k then u else t
  | Lam b => Lam (subst (k + 1) u b)
  | Fix b => Fix (subst (k + 1) u b)
  | App a b => App (subst k u a) (subst k u b)
  | Rec items => Rec (map_fields (subst k u) items)
  | Proj a l => Proj (subst k u a) l
  | Con l a => Con l (subst k u a)
  | Case a branches d =>
      Case (subst k u a) (map_fields (subst k u) branches) (option_map (subst k u) d)
  | Const _ | Print _ | Quote _ | Wrong => t
  end.

(* What a run has done so far: the texts that it has printed, latest first, and the number of times
   that it has chosen a field. *)
Record history := { printed : list id; choices : N }.
Definition at_start : history := {| printed := []; choices := 0 |}.

Inductive outcome := Value (v : value) (past : history) | Aborted (past : history) | Stuck | OutOfFuel.
Definition computation := history -> outcome.
Definition stop (o : outcome) : computation := fun _ => o.
Definition bind (first : computation) (next : value -> computation) : computation :=
  fun past => match first past with Value v past => next v past | o => o end.
Notation "v <- first ;; next" := (bind first (fun v => next))
  (at level 61, first at next level, right associativity).

Definition print (text : id) : computation :=
  fun past => Value (VRec []) {| printed := text :: printed past; choices := choices past |}.

(* A certificate does not say in which order the source wrote a record's fields, so any order may run.
   Given the number of earlier choices and the labels of the fields that are left, an order gives the
   position of the next. So it may choose differently each time that it meets one record. *)
Definition field_order := N -> list id -> nat.
Definition choose (order : field_order) (labels : list id) (next : nat -> computation) : computation :=
  fun past => next (Nat.modulo (order (choices past) labels) (length labels))
                   {| printed := printed past; choices := N.succ (choices past) |}.

Section Run.
  Variables (definition : id -> term) (order : field_order).

  (* [run] leaves a fixpoint folded. [force] unfolds it, for a value that is about to be applied,
     projected or matched, and is the only place that stops on [abort]. *)
  Fixpoint run (fuel : nat) (t : term) : computation :=
    match fuel with O => stop OutOfFuel | S fuel =>
      match t with
      | Var _ | Wrong => stop Stuck
      | Quote v => Value v
      | Lam b => Value (VLam b)
      | Fix b => Value (VFix b)
      | Const k => run fuel (definition k)
      | Print text => print text
      | Con l t => v <- run fuel t;; Value (VCon l v)
      | Rec [] => Value (VRec [])
      | Rec items => choose order (map fst items) (fun k =>
          match skipn k items with
          | (l, t) :: after =>
              v <- run fuel t;; r <- run fuel (Rec (firstn k items ++ after));;
              match r with
              | VRec vs => Value (VRec (firstn k vs ++ (l, v) :: skipn k vs))
              | _ => stop Stuck
              end
          | [] => stop Stuck
          end)
      | App t u =>
          v <- run fuel u;; f <- force fuel t;;
          match f with VLam b => run fuel (subst 0 (Quote v) b) | _ => stop Stuck end
      | Proj t l =>
          r <- force fuel t;;
          match r with
          | VRec vs => match field l vs with Some v => Value v | None => stop Stuck end
          | _ => stop Stuck
          end
      | Case t branches default =>
          s <- force fuel t;;
          match s with
          | VCon l v =>
              match field l branches, default with
              | Some branch, _ => run fuel (App branch (Quote v))
              | None, Some default => run fuel (App default (Quote s))
              | None, None => stop Stuck
              end
          | _ => stop Stuck
          end
      end
    end
  with force (fuel : nat) (t : term) : computation :=
    match fuel with O => stop OutOfFuel | S fuel =>
      v <- run fuel t;;
      match v with
      | VFix b => force fuel (subst 0 (Fix b) b)
      | VAbort => Aborted
      | _ => Value v
      end
    end.
End Run.
