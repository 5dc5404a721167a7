LOOP    LD  N
        JZ  DONE
        SB  K1
        MM  N
ITEM    LD  V           ; esta instrução vai mudando
        AD  TOTAL
        MM  TOTAL
        LV  =2          ; uma palavra tem dois bytes
        AD  ITEM
        MM  ITEM        ; agora ela carrega a palavra seguinte
        JP  LOOP
DONE    LD  TOTAL
END     HM  END

N       K   =3
TOTAL   K   =0
K1      K   =1
V       K   =10
        K   =20
        K   =12
