        LD  A
        AD  B
        ML  K2
        MM  RES
END     HM  END
A       K   =3
B       K   =4
K2      K   =2
RES     K   =0
