        >   DOUBLE
        &   /0
DOUBLE  K   /0
        ML  TWO
        RS  DOUBLE
TWO     K   =2
