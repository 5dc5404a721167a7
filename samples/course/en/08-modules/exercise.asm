; two directives are missing here
CUBE    K   =0
        RS  CUBE
