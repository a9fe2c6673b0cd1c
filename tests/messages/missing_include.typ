include "lsit.typ"
