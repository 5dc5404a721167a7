        GD  /000
        DV  K256
        SB  ZERO
LOOP    JZ  DONE
        MM  N
        LV  '*
        PD  /100
        LD  N
        SB  K1
        JP  LOOP
DONE    LV  =10
        PD  /100
END     HM  END
N       K   =0
K1      K   =1
K256    K   =256
ZERO    K   '0
