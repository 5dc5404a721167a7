LOOP    LD  N
        ; multiply RES by BASE, N times
END     HM  END

BASE    K   =3
N       K   =4
RES     K   =1
K1      K   =1
