LOOP    LD  N
        JZ  END
        SB  K1
        MM  N
ITEM    LD  V
        ; count it if it is negative, and go on to the next
        JP  LOOP
END     HM  END

N       K   =0
TOTAL   K   =0
K1      K   =1
V       $   =8
