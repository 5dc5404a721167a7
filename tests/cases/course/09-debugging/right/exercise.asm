        LD  A
        ML  A
        MM  SQUARE
        LD  B
        SC  DUP
        AD  SQUARE
        MM  RES
END     HM  END
DUP     K   =0
        MM  TEMP
        AD  TEMP
        RS  DUP
A       K   =3
B       K   =5
RES     K   =0
TEMP    K   =0
SQUARE  K   =0
