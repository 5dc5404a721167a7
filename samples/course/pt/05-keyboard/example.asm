        GD  /000        ; um dígito e Enter
        DV  K256        ; só o dígito
        SB  ZERO        ; o número correspondente
        DV  K2
        AD  ZERO        ; de novo um caractere
        PD  /100
        LV  =10         ; uma quebra de linha
        PD  /100
END     HM  END

K2      K   =2
K256    K   =256
ZERO    K   '0
