# The squares from 25 down to 1. Stack o is printed from its top, so the last pushed comes first.
10>o
5>n 0>s 1>d
(n
  d+0 s+d       # add a copy of the next odd number
  d+2
  32>o s+0 s>@ (@>o)
  n-1 n?
)
