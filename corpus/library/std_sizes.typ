(* Recursion through the functions of std/, by the sizes in their types. *)
import "std/bool.typ"
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"
import "std/stream.typ" as Stream

val show : List(Nat) → {} = print_line (print_list print_nat)

(* Numbers *)

val rec quotient : Nat → Nat → Nat = fun m n →
  case (m, n) of
  | (Z, _) | (_, Z) → 0
  | (S m', S n')    → if less m n then 0 else S (quotient (sub m' n') n)

val rec euclid : Nat → Nat → Nat = fun m n → case n of Z → m | S n' → euclid n (mod_succ m n')
val rec log2 : Nat → Nat = fun n → case n of 0 | 1 → 0 | S (S n') → S (log2 (succ (half n')))

val rec shrink : Nat → Nat = fun n →
  case n of Z → 0 | S n' → S (shrink (max (pred (div n' 2)) (min (gcd n' (mod n' 3)) 5)))

(* Each is one more than the sum of those before it. *)
val rec power_of_two : Nat → Nat = fun n →
  case n of Z → 1 | S n' → S (sum (power_of_two n' :: init n' power_of_two))

eval show [quotient 17 5, euclid 36 24, log2 64, shrink 9, power_of_two 5]

(* Lists *)

val rec quick_sort : List(Nat) → List(Nat) = fun ns →
  case ns of
  | []        → []
  | n :: rest →
    append (quick_sort (filter (greater n) rest)) (n :: quick_sort (filter (less_equal n) rest))

val rec quick_sort' : List(Nat) → List(Nat) = fun ns →
  case ns of
  | []        → []
  | n :: rest →
    let (low, high) = partition (greater n) rest in
    append (quick_sort' low) (n :: quick_sort' high)

val rec from_both_ends : List(Nat) → List(Nat) = fun ns →
  case ns of [] → [] | n :: rest → n :: from_both_ends (reverse rest)

val rec sums_of_three : List(Nat) → List(Nat) = fun ns →
  case ns of [] → [] | n :: rest → sum (n :: take 2 rest) :: sums_of_three (drop 2 rest)

val rec first_differences : List(Nat) → List(Nat) = fun ns →
  case ns of [] → [] | n :: rest → n :: first_differences (map2 sub rest ns)

val rec sieve : List(Nat) → List(Nat) = fun ns →
  case ns of [] → [] | p :: rest → p :: sieve (filter (fun n → not (divides p n)) (sort less rest))

val rec runs : List(Nat) → Nat = fun ns →
  case ns of [] → 0 | n :: rest → S (runs (drop_while (equal n) rest))

type rec Rose = [Rose of List(Rose)]

val rec nodes : Rose → Nat = fun (Rose children) → S (sum (map nodes children))

eval show (quick_sort [3, 1, 4, 1, 5])
eval show (quick_sort' [3, 1, 4, 1, 5])
eval show (from_both_ends (range 1 6))
eval show (sums_of_three (range 1 8))
eval show (first_differences [1, 8, 27, 64])
eval show (sieve (range 2 20))
eval show [runs [1, 1, 2, 1], nodes (Rose [Rose [], Rose [Rose []]])]

(* Streams *)

type Numbers = Stream.Stream(Nat)

val rec naturals : Numbers = fun _ → (0, Stream.map succ naturals)
val rec powers : Numbers = fun _ → (1, Stream.map2 add powers powers)
val rec fibonacci : Numbers = fun _ → (0, Stream.scan add 1 fibonacci)
val rec ruler : Numbers = fun _ → (0, Stream.interleave (Stream.map succ ruler) (Stream.repeat 0))

val rec smooth : Numbers = fun _ →
  (1, Stream.merge less (Stream.map (mul 2) smooth) (Stream.map (mul 3) smooth))

!val rec ahead : Numbers = fun _ → (0, Stream.tail ahead)

eval iter (fun s → show (Stream.take 7 s)) [naturals, powers, fibonacci, ruler, smooth]
