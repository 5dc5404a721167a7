        >   DIGIT
        &   /000
DIGIT   K   =0          ; imprime o AC, de 0 a 9
        AD  ZERO
        PD  /100
        RS  DIGIT
ZERO    K   '0
