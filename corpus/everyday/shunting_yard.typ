(* Dijkstra's shunting yard. Each step consumes a token or pops an operator. *)
include "basics.typ"

type Op = [Plus | Times]
type Token = [Num of Nat | Op of Op | Open | Close]
type Postfix = List([Num of Nat | Op of Op])

val binds_tighter : Op → Op → Bool = fun a b →
  case a of Times → Tru | Plus → (case b of Plus → Tru | Times → Fls)

val rec shunt : List(Token) → List([Op of Op | Open]) → Postfix = fun input stack →
  case input of
  | []      → (case stack of
               | []         → []
               | top::below → (case top of Open → shunt [] below | op → op :: shunt [] below))
  | t::rest →
    (case t of
     | Num n → Num n :: shunt rest stack
     | Open  → shunt rest (Open :: stack)
     | Close → (case stack of
                | []         → shunt rest []
                | top::below → (case top of Open → shunt rest below | op → op :: shunt input below))
     | Op o  → (case stack of
                | []         → shunt rest [Op o]
                | top::below → (case top of
                                | Op p → if binds_tighter p o then Op p :: shunt input below
                                         else shunt rest (Op o :: stack)
                                | Open → shunt rest (Op o :: stack))))

val rec put : Postfix → {} = fun l →
  case l of
  | []   → print("\n")
  | x::r → (case x of
            | Num n → put_nat n
            | Op o  → (case o of Plus → print("+") | Times → print("*")));
           put r

eval put (shunt [Num 1, Op Plus, Num 2, Op Times, Open, Num 3, Op Plus, Num 4, Close] [])
