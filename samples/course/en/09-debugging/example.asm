LOOP    LV  =0
ITEM    MM  V
        LV  =2
        AD  ITEM
        MM  ITEM
        LD  N
        JZ  DONE
        SB  K1
        MM  N
        JP  LOOP
DONE    LD  PIN
END     HM  END

N       K   =3
K1      K   =1
V       $   =3
PIN     K   =1234
