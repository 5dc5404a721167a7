; The subroutine is right, but is not exported.
        &   /000
CUBE    K   =0
        MM  TEMP
        ML  TEMP
        ML  TEMP
        RS  CUBE
TEMP    K   =0
