type Stream(A) = νS.{} → {hd : A; tl : S}
val rec stuck : ∀A.Stream(A) → Stream(A) = fun s u → stuck s u
