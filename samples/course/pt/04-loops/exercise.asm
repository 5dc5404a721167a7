LOOP    LD  N
        ; multiplique RES por BASE, N vezes
END     HM  END

BASE    K   =3
N       K   =4
RES     K   =1
K1      K   =1
