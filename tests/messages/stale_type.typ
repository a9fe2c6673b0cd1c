type Answer = [Yes | No]
val reply : {} → Answer = fun u → Yes
