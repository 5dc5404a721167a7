        LD  A
        ML  A
        MM  TEMP
        LD  B
        SC  DUP
        AD  TEMP
        MM  RES
END     HM  END

DUP     K   =0          ; doubles AC
        MM  TEMP
        AD  TEMP
        RS  DUP

A       K   =3
B       K   =5
RES     K   =0
TEMP    K   =0
