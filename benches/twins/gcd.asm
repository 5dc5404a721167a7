; Euclid's algorithm; the result is left in AC.
        LD  B
NEXT    JZ  DONE
        LD  A
        DV  B
        ML  B
        MM  WHOLE
        LD  A
        SB  WHOLE
        MM  WHOLE
        LD  B
        MM  A
        LD  WHOLE
        MM  B
        JP  NEXT
DONE    LD  A
END     HM  END
A       K   =28657
B       K   =17711
WHOLE   K   =0
