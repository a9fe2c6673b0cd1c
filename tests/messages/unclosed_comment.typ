val a = {}
(* outer (* inner *)
val b = {}
