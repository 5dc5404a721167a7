; Prints a greeting, and shows the MVN's only way to walk through a table:
; the program adds 2 to one of its own instructions.

NEXT    LD  TEXT        ; becomes LD TEXT+2, LD TEXT+4, ...
        JZ  DONE
        PD  /100        ; device /100 is the screen; a word is two characters
        LD  NEXT        ; an instruction is a word like any other
        AD  TWO
        MM  NEXT
        JP  NEXT
DONE    HM  DONE

TWO     K   =2
TEXT    K   "Hello, MVN!\n"
        K   =0
