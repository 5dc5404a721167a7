; Copies the keyboard to the screen.
;
;     echo "two at a time" | mvn run samples/echo.asm
;
; GD reads two bytes, and each byte past the end of the input reads as FF.

READ    GD  /000        ; device /000 is the keyboard
        MM  PAIR
        AD  ONE
        JZ  DONE        ; FFFF + 1 = 0: nothing was left
        ML  SHIFT       ; 0 if PAIR ends in FF: only the low byte stays, so allow(overflow)
        JZ  LAST
        LD  PAIR
        PD  /100
        JP  READ

LAST    LD  PAIR        ; one byte was left: take the FF away, and the screen skips the zero
        SB  FF
        PD  /100
DONE    HM  DONE

PAIR    K   =0
ONE     K   =1
FF      K   /00FF
SHIFT   K   /0100
