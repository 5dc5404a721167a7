; The test comes last, so the body runs even when N is 0.
LOOP    LD  RES
        ML  BASE
        MM  RES
        LD  N
        SB  K1
        MM  N
        JZ  END
        JP  LOOP
END     HM  END
BASE    K   =3
N       K   =4
RES     K   =1
K1      K   =1
