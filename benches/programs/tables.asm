; Prefix sums of a table, over and over, through rewritten instructions.
AGAIN   LD  FIRST
NEXT    MM  FETCH
        AD  TO_STORE
        MM  STORE
FETCH   K   /0
        AD  SUM
        MM  SUM
STORE   K   /0
        LD  FETCH
        SB  LAST
        JZ  AGAIN
        LV  =2
        AD  FETCH
        JP  NEXT
FIRST   LD  TABLE
LAST    LD  TABLE+398
TO_STORE K  /1000
SUM     K   =1
TABLE   $   =200
