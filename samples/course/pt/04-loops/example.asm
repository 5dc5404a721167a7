LOOP    LD  N
        JZ  DONE        ; não há mais nada para somar
        AD  TOTAL
        MM  TOTAL       ; TOTAL = TOTAL + N
        LD  N
        SB  K1
        MM  N           ; N = N - 1
        JP  LOOP
DONE    LD  TOTAL
END     HM  END

N       K   =4
TOTAL   K   =0
K1      K   =1
