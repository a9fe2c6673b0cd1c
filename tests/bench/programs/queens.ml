let rec is_safe column distance = function
  | [] -> true
  | q :: rest ->
      q <> column && q + distance <> column && column + distance <> q
      && is_safe column (distance + 1) rest

let rec solutions rows queens =
  if rows = 0 then 1
  else
    let rec columns count =
      if count = 0 then 0
      else
        let column = count - 1 in
        (if is_safe column 1 queens then solutions (rows - 1) (column :: queens) else 0)
        + columns column
    in
    columns 8

let rec rounds n = if n = 0 then 0 else solutions 8 [] + rounds (n - 1)
let () = print_int (rounds 30)
