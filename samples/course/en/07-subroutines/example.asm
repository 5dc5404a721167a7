        LD  A
        SC  SQR
        MM  TOTAL
        LD  B
        SC  SQR
        AD  TOTAL
END     HM  END

SQR     K   =0          ; the return address goes here
        MM  TEMP
        ML  TEMP        ; AC times itself
        RS  SQR

A       K   =3
B       K   =4
TOTAL   K   =0
TEMP    K   =0
