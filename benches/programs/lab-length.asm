; A subroutine counts the words of a text, and is given two texts in turn.
AGAIN   LV  SHORT
        SC  WORDS
        MM  BOTH
        LV  LONG
        SC  WORDS
        AD  BOTH
        AD  TOTAL
        MM  TOTAL
        JP  AGAIN
WORDS   K   /0
        AD  LOAD
        MM  NEXT
        LV  =0
        MM  COUNT
NEXT    LD  /000
        JZ  DONE
        LV  =2
        AD  NEXT
        MM  NEXT
        LV  =1
        AD  COUNT
        MM  COUNT
        JP  NEXT
DONE    LD  COUNT
        RS  WORDS
LOAD    K   /8000
COUNT   K   =0
BOTH    K   =0
TOTAL   K   =0
SHORT   K   "von Neumann."
        K   =0
LONG    K   "Code and data share the one memory of this machine"
        K   =0
