(* TeX names and literate commands, which only subcert latex carries out. *)
type {\mathbb{N}} Nat = μN.[Z | S of N]

val rec {\mathrm{twice}} double : Nat → Nat = fun n → case n of Z → Z | S p → S (S (double p))

set verbose off
set texfile "literate.tex"

latex {
  The type $#?Nat#$ has a function $@double@$ of type $#:double#$.
  ##double#
}
