; An address where a number is meant.
        LD  A
        AD  B
        ML  =2
        MM  RES
END     HM  END
A       K   =3
B       K   =4
RES     K   =0
