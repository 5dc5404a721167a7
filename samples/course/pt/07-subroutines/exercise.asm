        LD  A
        SC  ABS
END     HM  END

ABS     K   =0
        ; troque o sinal do AC se ele for negativo
        RS  ABS

A       K   =-7
