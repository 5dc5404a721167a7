        LD  A
        SC  SQR
        MM  TOTAL
        LD  B
        SC  SQR
        AD  TOTAL
END     HM  END

SQR     K   =0          ; o endereço de retorno fica aqui
        MM  TEMP
        ML  TEMP        ; o AC vezes ele mesmo
        RS  SQR

A       K   =3
B       K   =4
TOTAL   K   =0
TEMP    K   =0
