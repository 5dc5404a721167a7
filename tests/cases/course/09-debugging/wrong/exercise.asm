; It mends the one result that was seen, and leaves the cause.
        LD  A
        ML  A
        MM  TEMP
        LD  B
        SC  DUP
        AD  TEMP
        AD  K4
        MM  RES
END     HM  END
DUP     K   =0
        MM  TEMP
        AD  TEMP
        RS  DUP
A       K   =3
B       K   =5
K4      K   =4
RES     K   =0
TEMP    K   =0
