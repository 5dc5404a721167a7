        GD  /000        ; a digit and Enter
        DV  K256        ; only the digit
        SB  ZERO        ; its number
        DV  K2
        AD  ZERO        ; a character again
        PD  /100
        LV  =10         ; a line feed
        PD  /100
END     HM  END

K2      K   =2
K256    K   =256
ZERO    K   '0
