        LD  A
        SC  ABS
END     HM  END

ABS     K   =0
        ; change the sign of AC if it is negative
        RS  ABS

A       K   =-7
