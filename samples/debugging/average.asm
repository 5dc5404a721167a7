; Doubles four marks, then leaves their average in MEAN: it should be 14.
; This program has a bug on purpose. docs/monitor.md shows how to find it.

START   LV  =0
DOUBLE  MM  OFFSET
        AD  FETCH0
        MM  FETCH       ; builds LD MARKS+OFFSET
        AD  TO_MM
        MM  STORE       ; and MM MARKS+OFFSET
FETCH   K   =0
        ML  TWO
STORE   K   =0
        LD  OFFSET
        SB  SIZE
        JZ  AVERAGE
        LV  =2
        AD  OFFSET
        JP  DOUBLE

AVERAGE LD  MARKS
        AD  MARKS+2
        AD  MARKS+4
        AD  MARKS+6
        DV  COUNT
        MM  MEAN
        HM  START

MARKS   K   =5
        K   =8
        K   =6
        K   =9
COUNT   K   =4
SIZE    K   =8          ; of MARKS, in bytes
MEAN    K   =0
OFFSET  K   =0
TWO     K   =2
FETCH0  LD  MARKS
TO_MM   K   /1000       ; the opcode of MM minus that of LD
