; Puts the larger of two digits first, for every pair. The yardstick has no devices, so words of
; memory stand for the keyboard and the screen.
AGAIN   LD  ZEROS
NEXT    MM  BOTH
        DV  BYTE
        MM  FIRST
        ML  BYTE
        MM  HIGH
        LD  BOTH
        SB  HIGH
        MM  SECOND
        LD  FIRST
        SB  SECOND
        JN  SWAP
        LD  BOTH
        JP  SHOW
SWAP    LD  SECOND
        ML  BYTE
        AD  FIRST
SHOW    MM  SHOWN
        LD  SECOND
        SB  NINE
        JZ  CARRY
        LV  =1
        AD  BOTH
        JP  NEXT
CARRY   LD  FIRST
        SB  NINE
        JZ  DONE
        LV  /F7
        AD  BOTH
        JP  NEXT
DONE    LV  =1
        AD  ROUNDS
        MM  ROUNDS
        JP  AGAIN
ZEROS   K   /3030
NINE    K   /0039
BYTE    K   /0100
BOTH    K   =0
HIGH    K   =0
FIRST   K   =0
SECOND  K   =0
SHOWN   K   =0
ROUNDS  K   =0
