type Bool = [Yes | No]
val yes : Bool = Yes
include "prelude.typ"

val answer : Bool = yes
