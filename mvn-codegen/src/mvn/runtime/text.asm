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

; Prints AC in decimal. The power of ten has the sign of what is left to print, so their quotient
; is a digit, and -32768 need never be made positive. What is left ends as zero, so it borrows the word
; of the error code.
_PUT_DECIMAL K =0
        MM  _DECIMAL_REST
        JN  _DECIMAL_MINUS
        LV  =1
_DECIMAL_TRY MM _DECIMAL_POWER
        LD  _DECIMAL_REST
        DV  _DECIMAL_POWER
        AD  _N10
        JN  _DECIMAL_DIGIT
        LV  =10
        ML  _DECIMAL_POWER
        JP  _DECIMAL_TRY
_DECIMAL_MINUS LV /2D
        PD  /100
        LV  =10
        JP  _DECIMAL_LOWER  ; which makes that -1
_DECIMAL_DIGIT AD _58
        PD  /100
        SB  _48
        ML  _DECIMAL_POWER
        SB  _DECIMAL_REST   ; both change their sign
        MM  _DECIMAL_REST
        LD  _DECIMAL_POWER
_DECIMAL_LOWER DV _N10
        JZ  _DECIMAL_END
        JP  _DECIMAL_TRY
_DECIMAL_END RS _PUT_DECIMAL
_DECIMAL_POWER $ =1

; Prints AC in decimal, after blanks that bring it to the width in _RIGHT.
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
_PADDED_NUMBER $ =1
_PADDED_REST $ =1
_PADDED_LENGTH $ =1
