; The factorial of N, left in RES.
;
;     mvn run samples/fat.asm --dump 000c:000d      shows 02 D0, which is 720
;     mvn run samples/fat.asm --set N=7             7! is the largest that fits a signed word

        @   /000
        JP  START       ; the machine starts at address 0, so jump over the data

        @   /008
ONE     K   =1          ; AD and SB take an address, so even a 1 needs a word of its own
N       K   =6
RES     K   =0          ; at 00C
COUNT   K   =0

START   LV  =1          ; LV loads the operand itself; LD loads the word at that address
        MM  RES
        LD  N
LOOP    JZ  DONE        ; AC holds the count here, whichever way we came
        MM  COUNT
        ML  RES
        MM  RES         ; RES = RES * COUNT
        LD  COUNT
        SB  ONE
        JP  LOOP

DONE    LD  RES
        HM  START       ; a second run begins at the operand of HM
