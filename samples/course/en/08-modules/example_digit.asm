        >   DIGIT
        &   /000
DIGIT   K   =0          ; prints AC, from 0 to 9
        AD  ZERO
        PD  /100
        RS  DIGIT
ZERO    K   '0
