        LD  A
        SC  ABS
END     HM  END
ABS     K   =0
        JN  FLIP
        RS  ABS
FLIP    ML  MINUS
        RS  ABS
A       K   =-7
MINUS   K   =-1
