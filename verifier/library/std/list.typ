(* Lists. `List[α](A)` holds those with fewer than α elements, so a function from `List[α]` to
   `List[α]` may stand between a list and a recursive call. Positions start at 0. *)
import "nat.typ"
import "order.typ"

type rec List(A) = [Nil | Cons of {hd : A; tl : List(A)}]
type Option(A) = [None | Some of A]

(* Building and taking apart *)

val cons : ∀α.∀A.A → List[α](A) → List[α+1](A) = fun x xs → x :: xs
val singleton : ∀A.A → List(A) = fun x → [x]

val is_empty : ∀A.List(A) → Bool = fun xs → case xs of [] → Tru | _ :: _ → Fls

val rec length : ∀α.∀A.List[α](A) → Nat[α] = fun xs →
  case xs of [] → Z | _ :: rest → S (length rest)

val head : ∀A.List(A) → Option(A) = fun xs → case xs of [] → None | x :: _ → Some x

val tail : ∀α.∀A.List[α+1](A) → Option(List[α](A)) = fun xs →
  case xs of [] → None | _ :: rest → Some rest

val rec last : ∀A.List(A) → Option(A) = fun xs →
  case xs of [] → None | [x] → Some x | _ :: rest → last rest

val rec nth : ∀A.List(A) → Nat → Option(A) = fun xs n →
  case (xs, n) of
  | ([], _)           → None
  | (x :: _, Z)       → Some x
  | (_ :: rest, S n') → nth rest n'

(* Traversals *)

val rec fold_left : ∀A B.(B → A → B) → B → List(A) → B = fun f total xs →
  case xs of [] → total | x :: rest → fold_left f (f total x) rest

val rec fold_right : ∀A B.(A → B → B) → List(A) → B → B = fun f xs total →
  case xs of [] → total | x :: rest → f x (fold_right f rest total)

val rec iter : ∀A.(A → {}) → List(A) → {} = fun f xs →
  case xs of [] → {} | x :: rest → f x; iter f rest

val rec map : ∀α.∀A B.(A → B) → List[α](A) → List[α](B) = fun f xs →
  case xs of [] → [] | x :: rest → f x :: map f rest

(* `map2` and `zip` stop with the shorter list. The result has the size of the first. *)
val rec map2 : ∀α.∀A B C.(A → B → C) → List[α](A) → List(B) → List[α](C) = fun f xs ys →
  case (xs, ys) of
  | ([], _) | (_ :: _, []) → []
  | (x :: xs', y :: ys')   → f x y :: map2 f xs' ys'

val zip : ∀α.∀A B.List[α](A) → List(B) → List[α](A × B) = fun xs ys →
  map2 (fun x y → (x, y)) xs ys

val unzip : ∀α.∀A B.List[α](A × B) → List[α](A) × List[α](B) = fun pairs →
  (map (fun (x, _) → x) pairs, map (fun (_, y) → y) pairs)

(* As many elements of the second list as the first has. It gives the size of a list to another
   that is known to be no longer. *)
val cut_to : ∀α.∀A B.List[α](A) → List(B) → List[α](B) = fun xs ys → map2 (fun _ y → y) xs ys

val sum : List(Nat) → Nat = fun ns → fold_right add ns 0
val product : List(Nat) → Nat = fun ns → fold_right mul ns 1

(* Joining and reversing *)

val rec append : ∀A.List(A) → List(A) → List(A) = fun xs ys →
  case xs of [] → ys | x :: rest → x :: append rest ys

val rec concat_map : ∀A B.(A → List(B)) → List(A) → List(B) = fun f xs →
  case xs of [] → [] | x :: rest → let first = f x in append first (concat_map f rest)

val concat : ∀A.List(List(A)) → List(A) = fun lists → fold_right append lists []

(* The first list backwards, then the second. *)
val rec reverse_append : ∀A.List(A) → List(A) → List(A) = fun xs ys →
  case xs of [] → ys | x :: rest → reverse_append rest (x :: ys)

val reverse : ∀α.∀A.List[α](A) → List[α](A) = fun xs → cut_to xs (reverse_append xs [])

(* Parts. A count past the end means the whole list. *)

val rec take : ∀α.∀A.Nat → List[α](A) → List[α](A) = fun n xs →
  case (xs, n) of
  | ([], _) | (_ :: _, Z) → []
  | (x :: rest, S n')     → x :: take n' rest

val rec drop : ∀α.∀A.Nat → List[α](A) → List[α](A) = fun n xs →
  case (xs, n) of
  | ([], _) | (_ :: _, Z) → xs
  | (_ :: rest, S n')     → drop n' rest

val split_at : ∀α.∀A.Nat → List[α](A) → List[α](A) × List[α](A) = fun n xs →
  (take n xs, drop n xs)

val rec take_while : ∀α.∀A.(A → Bool) → List[α](A) → List[α](A) = fun test xs →
  case xs of [] → [] | x :: rest → if test x then x :: take_while test rest else []

val rec drop_while : ∀α.∀A.(A → Bool) → List[α](A) → List[α](A) = fun test xs →
  case xs of [] → [] | x :: rest → if test x then drop_while test rest else xs

val rec filter : ∀α.∀A.(A → Bool) → List[α](A) → List[α](A) = fun test xs →
  case xs of [] → [] | x :: rest → if test x then x :: filter test rest else filter test rest

val rec filter_map : ∀α.∀A B.(A → Option(B)) → List[α](A) → List[α](B) = fun f xs →
  case xs of
  | []        → []
  | x :: rest → (case f x of None → filter_map f rest | Some y → y :: filter_map f rest)

(* Those that pass the test, and those that fail it. *)
val rec partition : ∀α.∀A.(A → Bool) → List[α](A) → List[α](A) × List[α](A) = fun test xs →
  case xs of
  | []        → ([], [])
  | x :: rest →
    let passes = test x in
    let (yes, no) = partition test rest in
    if passes then (x :: yes, no) else (yes, x :: no)

(* Keeps the first of equal elements. *)
val rec unique : ∀α.∀A.(A → A → Bool) → List[α](A) → List[α](A) = fun equal xs →
  case xs of
  | []        → []
  | x :: rest → x :: unique equal (filter (fun y → if equal x y then Fls else Tru) rest)

(* Lists from numbers *)

val rec replicate : ∀α.∀A.Nat[α] → A → List[α](A) = fun n x →
  case n of Z → [] | S n' → x :: replicate n' x

(* `countdown 3` is `[2, 1, 0]`. *)
val rec countdown : ∀α.Nat[α] → List[α](Nat[α]) = fun n →
  case n of Z → [] | S n' → n' :: countdown n'

(* `range 2 5` is `[2, 3, 4]`. *)
val range : ∀α.Nat → Nat[α] → List[α](Nat[α]) = fun low high → drop low (reverse (countdown high))

(* `init 3 f` is `[f 0, f 1, f 2]`. *)
val init : ∀α.∀A.Nat[α] → (Nat[α] → A) → List[α](A) = fun n f → map f (range 0 n)

(* `f` also gets the position. *)
val mapi : ∀α.∀A B.(Nat[α] → A → B) → List[α](A) → List[α](B) = fun f xs →
  map2 f (range 0 (length xs)) xs

(* Searching. Each stops at the first element that decides. *)

val rec exists : ∀A.(A → Bool) → List(A) → Bool = fun test xs →
  case xs of [] → Fls | x :: rest → if test x then Tru else exists test rest

val rec for_all : ∀A.(A → Bool) → List(A) → Bool = fun test xs →
  case xs of [] → Tru | x :: rest → if test x then for_all test rest else Fls

val mem : ∀A.(A → A → Bool) → A → List(A) → Bool = fun equal x xs → exists (equal x) xs

val rec find : ∀A.(A → Bool) → List(A) → Option(A) = fun test xs →
  case xs of [] → None | x :: rest → if test x then Some x else find test rest

val rec find_map : ∀A B.(A → Option(B)) → List(A) → Option(B) = fun f xs →
  case xs of
  | []        → None
  | x :: rest → (case f x of None → find_map f rest | Some y → Some y)

val rec find_index : ∀α.∀A.(A → Bool) → List[α](A) → Option(Nat[α]) = fun test xs →
  case xs of
  | []        → None
  | x :: rest →
    if test x then Some Z
    else (case find_index test rest of None → None | Some n → Some (S n))

val count : ∀α.∀A.(A → Bool) → List[α](A) → Nat[α] = fun test xs → length (filter test xs)

(* The value beside the first key that equals this one. *)
val rec assoc : ∀K V.(K → K → Bool) → K → List(K × V) → Option(V) = fun equal key pairs →
  case pairs of
  | []             → None
  | (k, v) :: rest → if equal key k then Some v else assoc equal key rest

(* Without the first pair whose key equals this one. *)
val rec remove_assoc : ∀α.∀K V.(K → K → Bool) → K → List[α](K × V) → List[α](K × V) =
  fun equal key pairs →
    case pairs of
    | []             → []
    | (k, v) :: rest → if equal key k then rest else (k, v) :: remove_assoc equal key rest

(* Comparison *)

val rec equal_by : ∀A.(A → A → Bool) → List(A) → List(A) → Bool = fun equal xs ys →
  case (xs, ys) of
  | ([], [])                    → Tru
  | ([], _ :: _) | (_ :: _, []) → Fls
  | (x :: xs', y :: ys')        → if equal x y then equal_by equal xs' ys' else Fls

(* The order of a dictionary. *)
val rec compare_by : ∀A.Compare(A) → List(A) → List(A) → Order = fun compare xs ys →
  case (xs, ys) of
  | ([], [])             → Equal
  | ([], _ :: _)         → Less
  | (_ :: _, [])         → Greater
  | (x :: xs', y :: ys') → (case compare x y of Equal → compare_by compare xs' ys' | order → order)

(* Sorting. `less x y` tells whether x comes before y. If it is strict, as `less` on numbers is,
   equal elements keep their order. *)

(* Into a sorted list, before the elements equal to it. *)
val rec insert : ∀α.∀A.(A → A → Bool) → A → List[α](A) → List[α+1](A) = fun less x ys →
  case ys of [] → [x] | y :: rest → if less y x then y :: insert less x rest else x :: ys

val rec merge : ∀A.(A → A → Bool) → List(A) → List(A) → List(A) = fun less xs ys →
  case (xs, ys) of
  | ([], _)              → ys
  | (_, [])              → xs
  | (x :: xs', y :: ys') → if less y x then y :: merge less xs ys' else x :: merge less xs' ys

(* Merges sorted lists two by two. *)
val rec merge_pairs : ∀α.∀A.(A → A → Bool) → List[α](List(A)) → List[α](List(A)) = fun less runs →
  case runs of
  | [] | [_]         → runs
  | xs :: ys :: rest → merge less xs ys :: merge_pairs less rest

val rec merge_all : ∀A.(A → A → Bool) → List(List(A)) → List(A) = fun less runs →
  case runs of
  | []               → []
  | [xs]             → xs
  | xs :: ys :: rest → merge_all less (merge less xs ys :: merge_pairs less rest)

(* A merge sort, with n log n comparisons. *)
val sort : ∀α.∀A.(A → A → Bool) → List[α](A) → List[α](A) = fun less xs →
  cut_to xs (merge_all less (map singleton xs))
