(* Wrong: the operator is written out but stays on the stack. *)
include "../everyday/shunting_yard.typ"

(* refused *)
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
                                | Op p → if binds_tighter p o then Op p :: shunt input stack
                                         else shunt rest (Op o :: stack)
                                | Open → shunt rest (Op o :: stack))))
