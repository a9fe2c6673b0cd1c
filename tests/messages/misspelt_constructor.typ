type Colour = [Red | Green | Blue]
val grass : Colour = Gren
