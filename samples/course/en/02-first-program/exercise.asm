        LD  A
        ; your instructions go here
END     HM  END

A       K   =3
B       K   =4
RES     K   =0
