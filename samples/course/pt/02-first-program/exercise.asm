        LD  A
        ; escreva aqui as suas instruções
END     HM  END

A       K   =3
B       K   =4
RES     K   =0
