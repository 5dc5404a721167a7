LOOP    LD  N
        JZ  END
        SB  K1
        MM  N
ITEM    LD  V
        JN  COUNT
NEXT    LV  =2
        AD  ITEM
        MM  ITEM
        JP  LOOP
COUNT   LV  =1
        AD  TOTAL
        MM  TOTAL
        JP  NEXT
END     HM  END
N       K   =0
TOTAL   K   =0
K1      K   =1
V       $   =8
