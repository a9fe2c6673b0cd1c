(* Evaluation is by value: an argument before its function, and the last argument first. *)
val both : {} → {} → {} = fun _ _ → print("body\n")

eval both (print("first ")) (print("second "))
eval (print("function "); (fun _ → print("body\n"))) (print("argument "))
eval let _ = print("bound ") in print("then\n")
eval print("a\ttab, a \"quote\" and a \\\n")

(* A definition is evaluated once, where it stands. *)
val noisy : {} = print("defined\n")
eval noisy; noisy
