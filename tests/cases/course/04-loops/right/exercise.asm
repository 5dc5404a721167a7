LOOP    LD  N
        JZ  END
        SB  K1
        MM  N
        LD  RES
        ML  BASE
        MM  RES
        JP  LOOP
END     HM  END
BASE    K   =3
N       K   =4
RES     K   =1
K1      K   =1
