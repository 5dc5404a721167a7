        GD  /000
        LD  STAR        ; so far it prints only one
        PD  /100
END     HM  END

N       K   =0
K1      K   =1
K256    K   =256
ZERO    K   '0
STAR    K   '*
