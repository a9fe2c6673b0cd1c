(* No parentheses are needed around a function in a field or a case after a semicolon, and
   a list may end with a comma or without. *)
type Answer = [Yes | No]
type List(A) = μL.[Nil | Cons of {hd : A; tl : L}]

val speaker : {say : Answer → {}} = {say = fun a → case a of Yes → print("y") | No → print("n")}

val rec say_all : List(Answer) → {} = fun l →
  print("-"); case l of [] → print("\n") | a::rest → speaker.say a; say_all rest

eval say_all [Yes, No]
eval say_all [No,]
