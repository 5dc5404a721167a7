; Stores the squares of 0 to 99 from address 100 on, over and over.
AGAIN   LD  FIRST
        MM  STORE
        LV  =0
        MM  N
LOOP    LD  N
        ML  N
STORE   MM  /100
        LV  =2
        AD  STORE
        MM  STORE
        LV  =1
        AD  N
        MM  N
        SB  COUNT
        JN  LOOP
        LV  =1
        AD  ROUNDS
        MM  ROUNDS
        JP  AGAIN
FIRST   MM  /100
N       K   =0
COUNT   K   =100
ROUNDS  K   =0
