LOOP    LD  N
        JZ  DONE
        SB  K1
        MM  N
ITEM    LD  V           ; this instruction changes
        AD  TOTAL
        MM  TOTAL
        LV  =2          ; a word is two bytes
        AD  ITEM
        MM  ITEM        ; now it loads the next word
        JP  LOOP
DONE    LD  TOTAL
END     HM  END

N       K   =3
TOTAL   K   =0
K1      K   =1
V       K   =10
        K   =20
        K   =12
