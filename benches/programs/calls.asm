; Calls three deep, to short subroutines.
MAIN    SC  OUTER
        SC  LEAF
        JP  MAIN
OUTER   K   /0
        LV  =4
TURN    MM  LEFT
        SC  MIDDLE
        LD  LEFT
        SB  ONE
        JZ  DONE
        JP  TURN
DONE    RS  OUTER
MIDDLE  K   /0
        SC  LEAF
        MM  SAVED
        SC  LEAF
        AD  SAVED
        RS  MIDDLE
LEAF    K   /0
        LD  COUNT
        AD  ONE
        MM  COUNT
        RS  LEAF
ONE     K   =1
LEFT    K   =0
SAVED   K   =0
COUNT   K   =0
