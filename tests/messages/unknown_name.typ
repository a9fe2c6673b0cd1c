val length : {} = {}
val size : {} = lenght
