; Straight arithmetic: a congruential generator, and running sums of its digits.
NEXT    LD  SEED
        ML  FACTOR
        AD  STEP
        MM  SEED
        DV  TEN
        MM  TENTH
        ML  TEN
        SB  SEED
        AD  SUM
        MM  SUM
        LD  TENTH
        ML  TENTH
        SB  SUM
        AD  SQUARES
        MM  SQUARES
        LD  COUNT
        AD  ONE
        MM  COUNT
        JP  NEXT
SEED    K   =1
FACTOR  K   =25173
STEP    K   =13849
TEN     K   =10
ONE     K   =1
TENTH   K   =0
SUM     K   =0
SQUARES K   =0
COUNT   K   =0
