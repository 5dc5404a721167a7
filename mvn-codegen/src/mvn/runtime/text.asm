; Prints the words from address AC up to a zero.
_PUT_TEXT K =0
        AD  _H8000
_TEXT_NEXT MM _TEXT_WORD
_TEXT_WORD K =0
        JZ  _TEXT_END
        PD  /100
        LV  =2
        AD  _TEXT_WORD
        JP  _TEXT_NEXT
_TEXT_END RS _PUT_TEXT

; Prints AC in decimal. It works on the negative, as -32768 has no positive.
_PUT_DECIMAL K =0
        JN  _DECIMAL_MINUS
        ML  _N1
        MM  _DECIMAL_REST
_DECIMAL_START LD _N1
_DECIMAL_GROW MM _DECIMAL_POWER
        LD  _DECIMAL_REST
        DV  _DECIMAL_POWER
        SB  _10
        JN  _DECIMAL_DIGIT
        LV  =10
        ML  _DECIMAL_POWER
        JP  _DECIMAL_GROW
_DECIMAL_MINUS MM _DECIMAL_REST
        LV  /2D
        PD  /100
        JP  _DECIMAL_START
_DECIMAL_DIGIT LD _DECIMAL_REST
        DV  _DECIMAL_POWER
        AD  _48
        PD  /100
        SB  _48
        ML  _DECIMAL_POWER
        ML  _N1
        AD  _DECIMAL_REST
        MM  _DECIMAL_REST
        LD  _DECIMAL_POWER
        DV  _10
        MM  _DECIMAL_POWER
        JN  _DECIMAL_DIGIT
        RS  _PUT_DECIMAL
_DECIMAL_REST K =0
_DECIMAL_POWER K =0

; The same, after blanks that bring it to the width in _RIGHT.
_PUT_PADDED K =0
        MM  _PADDED_NUMBER
        MM  _PADDED_REST
        SC  _TOP_BIT
_PADDED_COUNT AD _1
        MM  _PADDED_LENGTH
        LD  _PADDED_REST
        DV  _10
        MM  _PADDED_REST
        JZ  _PADDED_BLANK
        LD  _PADDED_LENGTH
        JP  _PADDED_COUNT
_PADDED_BLANK LD _RIGHT
        JN  _PADDED_SHOW
        SB  _1
        MM  _RIGHT
        SB  _PADDED_LENGTH
        JN  _PADDED_SHOW
        LV  /20
        PD  /100
        JP  _PADDED_BLANK
_PADDED_SHOW LD _PADDED_NUMBER
        SC  _PUT_DECIMAL
        RS  _PUT_PADDED
_PADDED_NUMBER K =0
_PADDED_REST K =0
_PADDED_LENGTH K =0
