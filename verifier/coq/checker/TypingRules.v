(* The typing rules of docs/kernel.md. Each takes its premises, then the term and the type that it
   concludes. *)
From Subcert Require Export Premises.

Section Rules.
  Variable here : site.
  Notation node := (node_at here).

  (* The premise is t ∈ T ∨ γ₀ ⊂ c. Gives T and γ₀. *)
  Definition introduced (p : step) (t c : id) : option (id * list id) :=
    match sides_of here [] p t with
    | Some (a, b) => if b =? c then Some (disjuncts here (fuel here) a) else None
    | None => None
    end.

  (* The premise is t : T ∧ γ₀. Gives T and γ₀. *)
  Definition eliminated (p : step) (t : id) : option (id * list id) :=
    option_map (conjuncts here (fuel here)) (type_of here [] p t).

  (* The domain of a function type whose codomain is [b]. *)
  Definition domain_to (b : id) (arrow : option id) : option id :=
    match option_map node arrow with
    | Some (NArrow a b') => if b' =? b then Some a else None
    | _ => None
    end.

  (* Each term whose label is in [types] has the next premise, and [read] finds that label's type in
     the premise's. The other terms are weakly normal. *)
  Definition components (learned : list id) (read : option id -> option id) (terms types : fields id)
      (rest : list step -> bool) (ps : list step) : bool :=
    forallb (fun item => has_field (fst item) types || is_normal here (snd item)) terms &&
    each (fun item p =>
            let? Some a := field (fst item) types in
            let? Some a' := read (guarded_type_of here learned p (snd item)) in a' =? a)
         (filter (fun item => has_field (fst item) types) terms) rest ps.

  Definition arrow_intro (w : id) (ps : list step) (t c : id) : bool :=
    let? [p; q] := ps in
    let? NLambda body := node t in
    let? Some (arrow, learned) := introduced p t c in
    let? NArrow a b := node arrow in
    let? Some f := witness_function here w a b in
    let? Some (u, b') := typing here learned q in
    (f =? t) && (b' =? b) && mentions here Terms w && opened here Terms body w u.

  Definition arrow_elim (ps : list step) (t b : id) : bool :=
    let? [p; q] := ps in
    let? NApply f u := node t in
    let? Some (arrow, learned) := eliminated p f in
    let? NArrow a b' := node arrow in
    let? Some a' := guarded_type_of here learned q u in
    (b' =? b) && (a' =? a).

  Definition product_intro (ps : list step) (t c : id) : bool :=
    let? p :: ps := ps in
    let? NRecord terms := node t in
    let? Some (product, learned) := introduced p t c in
    let? NProduct types extensible := node product in
    labels_within types terms && (extensible || labels_within terms types) &&
    components learned (fun a => a) terms types is_empty ps.

  Definition product_elim (ps : list step) (t a : id) : bool :=
    let? [p] := ps in
    let? NProject r l := node t in
    let? Some product := type_of here [] p r in
    let? NProduct types true := node product in
    same_fields types [(l, a)].

  Definition sum_intro (ps : list step) (t c : id) : bool :=
    let? [p; q] := ps in
    let? NConstruct l u := node t in
    let? Some (sum, learned) := introduced p t c in
    let? NSum types := node sum in
    let? Some a := guarded_type_of here learned q u in
    same_fields types [(l, a)].

  (* The premises that follow those of the branches. [rest] holds the constructors without one. *)
  Definition default_ok (learned : list id) (default : option id) (rest : fields id) (b : id) (ps : list step) :=
    match ps with
    | [] => is_empty rest && forallb (is_normal here) (present default)
    | [p] =>
        let? Some d := default in
        let? Some sum := domain_to b (guarded_type_of here learned p d) in
        let? NSum types := node sum in same_fields types rest
    | _ => false
    end.

  Definition sum_elim (ps : list step) (t b : id) : bool :=
    let? p :: ps := ps in
    let? NCase scrutinee branches default := node t in
    let? Some (sum, learned) := eliminated p scrutinee in
    let? NSum types := node sum in
    let rest := filter (fun item => negb (has_field (fst item) branches)) types in
    components learned (domain_to b) branches types (default_ok learned default rest b) ps.

  Definition is_bottom (a : id) : bool :=
    let? NForall OverTypes x := node a in let? NTypeVar 0 := node x in true.

  (* The fields of two products of one kind, or of two sums. *)
  Definition field_lists (a b : id) : option (fields id * fields id) :=
    match node a with
    | NProduct xs d => match node b with NProduct ys e => if eqb d e then Some (xs, ys) else None | _ => None end
    | NSum xs => match node b with NSum ys => Some (xs, ys) | _ => None end
    | _ => None
    end.

  (* The labels that lead to the place where [emptied] has ∀X.X instead of a part of [whole]. This
     only guesses: [holes] checks. *)
  Fixpoint path_to_hole (fuel : nat) (whole emptied : id) : list id :=
    match fuel, field_lists whole emptied with
    | S fuel, Some (xs, ys) =>
        match find (fun pair => negb (snd (fst pair) =? snd (snd pair))) (combine xs ys) with
        | Some ((l, a), (_, b)) => l :: path_to_hole fuel a b
        | None => []
        end
    | _, _ => []
    end.

  Definition same_but (l : id) : fields id -> fields id -> bool :=
    pairwise (fun x y => (fst x =? fst y) && ((fst x =? l) || (snd x =? snd y))).

  (* What the two types have at the end of [path], if they differ nowhere else. *)
  Fixpoint holes (path : list id) (a b : id) : option (id * id) :=
    match path with
    | [] => Some (a, b)
    | l :: path =>
        match field_lists a b with
        | Some (xs, ys) =>
            match field l xs, field l ys with
            | Some a, Some b => if same_but l xs ys then holes path a b else None
            | _, _ => None
            end
        | None => None
        end
    end.

  Definition cases (ps : list step) (t arrow : id) : bool :=
    let? p :: ps := ps in
    let? NArrow whole b := node arrow in
    let? Some emptied := domain_to b (type_of here [] p t) in
    let path := path_to_hole (fuel here) whole emptied in
    let? Some (hole, bottom) := holes path whole emptied in
    let (sum, learned) := conjuncts here (fuel here) hole in
    let? NSum types := node sum in
    is_bottom bottom &&
    each (fun item q =>
            let? Some narrowed := domain_to b (type_of here learned q t) in
            let? Some (_, single) := holes path whole narrowed in
            let? NSum only := node single in same_fields only [item])
         types is_empty ps.

  Definition witness_rule (ps : list step) (t c : id) : bool :=
    let? [p] := ps in let? NTermWitness _ a _ := node t in includes here [] p t a c.

  Definition unroll (ps : list step) (t a : id) : bool :=
    let? [p] := ps in
    let? NFix body := node t in
    let? Some (u, a') := typing here [] p in
    (a' =? a) && opened here Terms body t u.

  Definition subsume (ps : list step) (t b : id) : bool :=
    let? [p; q] := ps in let? Some a := type_of here [] p t in includes here [] q t a b.

  Definition defined (t a : id) : bool :=
    let? NConstant k := node t in
    let? Some (Typing u _) := statement_at here k in
    existsb (fun stated => (fst stated <? theorem_at here) && (snd stated =? a)) (typings_of here u).

  Definition printing (t a : id) : bool := let? NPrint _ := node t in let? NProduct [] false := node a in true.

  Definition aborting (t : id) : bool := let? NAbort := node t in true.

  Definition is_zero (label t : id) : bool :=
    let? NConstruct l u := node t in let? NRecord [] := node u in l =? label.

  (* The [n] for which [t] is the nearest variable under [n] constructors of this label. *)
  Fixpoint count_successors (fuel : nat) (label t : id) : option N :=
    match fuel, node t with
    | S _, NVar 0 => Some 0
    | S fuel, NConstruct l u =>
        match count_successors fuel label u with
        | Some n => if l =? label then Some (N.succ n) else None
        | None => None
        end
    | _, _ => None
    end.

  (* The premise is λx. S (… (S x)) : A → B. Gives the number of successors, A and B. *)
  Definition addition (label : id) (p : step) : option (N * id * id) :=
    match typing here [] p with
    | Some (f, arrow) =>
        match node f, node arrow with
        | NLambda body, NArrow a b =>
            match count_successors (fuel here) label body with Some n => Some (n, a, b) | None => None end
        | _, _ => None
        end
    | None => None
    end.

  (* The numeral is never unfolded: its number is only compared, in binary. *)
  Definition numeral (ps : list step) (t b : id) : bool :=
    let? [p; q; r] := ps in
    let? NNumeral z s digits := node t in
    let? Some (base, a) := typing here [] p in
    let? Some (one, a1, a2) := addition s q in
    let? Some (added, a3, b') := addition s r in
    is_zero z base && (one =? 1) && (a1 =? a) && (a2 =? a) && (a3 =? a) && (b' =? b) && (added <=? number_of digits).

  Definition typing_rule (r : rule) (ps : list step) (t a : id) : bool :=
    match r with
    | ArrowIntro w => arrow_intro w ps t a
    | ArrowElim => arrow_elim ps t a
    | ProductIntro => product_intro ps t a
    | ProductElim => product_elim ps t a
    | SumIntro => sum_intro ps t a
    (* The first premise is about the scrutinee in one, and about [t] itself in the other. *)
    | SumElim => sum_elim ps t a || cases ps t a
    | Witness => witness_rule ps t a
    | Unroll => unroll ps t a
    | Subsume => subsume ps t a
    | Defined => is_empty ps && defined t a
    | Printing => is_empty ps && printing t a
    | Aborting => is_empty ps && aborting t
    | Numeral => numeral ps t a
    | _ => false
    end.
End Rules.
