LOOP    LD  N
        JZ  END
        SB  K1
        MM  N
ITEM    LD  V
        ; conte, se for negativa, e passe para a seguinte
        JP  LOOP
END     HM  END

N       K   =0
TOTAL   K   =0
K1      K   =1
V       $   =8
