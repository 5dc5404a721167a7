; It has no word for the return address, so the call writes over its first instruction.
        LD  A
        SC  ABS
END     HM  END
ABS     JN  FLIP
        RS  ABS
FLIP    ML  MINUS
        RS  ABS
A       K   =-7
MINUS   K   =-1
