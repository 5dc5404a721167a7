; It counts down from the digit's code, not from its number.
        GD  /000
        DV  K256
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
