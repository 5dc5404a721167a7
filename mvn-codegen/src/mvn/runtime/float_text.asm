; Prints the float in _WIDE exactly, with _POINT digits after the point: its mantissa goes into
; the decimal digits, which are multiplied by ten _POINT times and then doubled or halved.
_PUT_FLOAT K =0
        LV  _WIDE
        SC  _UNPACK
        LD  _NAN
        JZ  _SHOW_NUMBER
        LD  _H75EF          ; "nan" in base 36
_SHOW_WORD MM _SHOW_LEFT
        LV  =36
        MM  _RADIX
        LV  =0
        MM  _POINT
        LD  _PADDING
        JN  _SHOW_LETTERS
        LV  =0
        MM  _PADDING
_SHOW_LETTERS LD _SHOW_LEFT
        SC  _SCALE_DIGITS
        JP  _SHOW_END
_SHOW_MINUS LV /2D
        MM  _SIGN
        JP  _SHOW_SIZE
_SHOW_INFINITY LD _H5E6B    ; "inf"
        JP  _SHOW_WORD
_SHOW_NUMBER LD _F_SIGN
        JN  _SHOW_MINUS
_SHOW_SIZE LD _F_EXPONENT
        AD  _4000
        JZ  _SHOW_END
        SB  _H1F40          ; twice 4000
        JZ  _SHOW_INFINITY
        LV  =66             ; the digits may need all the free memory
        SB  _F_EXPONENT
        JN  _SHOW_ROOM
        LV  =0
_SHOW_ROOM DV _N3
        AD  _POINT
        AD  _26
        ML  _2
        AD  _SHOW_STORE
        SB  _PUSH_AT
        JN  _SHOW_FITS
        LV  =4
        JP  _FAIL
_SHOW_FITS LV =256
        MM  _FACTOR
        LV  =0
_SHOW_NEXT_LIMB MM _SHOW_LEFT
        SC  _LIMB
        SC  _SCALE_DIGITS
        LV  =2
        AD  _SHOW_LEFT
        SB  _LAST
        JZ  _SHOW_SCALE
        AD  _LAST
        JP  _SHOW_NEXT_LIMB
_SHOW_SCALE MM _SHOW_HALF
        MM  _SHOW_LOST
        LD  _SHOW_LEFT
        ML  _N4
        AD  _F_EXPONENT
        MM  _F_EXPONENT
        LV  =10
        MM  _FACTOR
        LD  _POINT
        SC  _SHOW_REPEAT
        LV  =2
        MM  _FACTOR
        LD  _F_EXPONENT
        JN  _SHOW_HALVE
        SC  _SHOW_REPEAT
        JP  _SHOW_END

_SHOW_HALVE LD _SHOW_HALF
        AD  _SHOW_LOST
        MM  _SHOW_LOST
        LV  =0
        MM  _SHOW_HALF
        LD  _DIGIT_BYTES
_SHOW_NEXT_DIGIT SB _2
        JN  _SHOW_HALVED
        MM  _SHOW_LEFT
        SC  _DIGIT
        AD  _SHOW_HALF
        MM  _SHOW_HALF
        DV  _2
        SC  _SET_DIGIT
        ML  _N2
        AD  _SHOW_HALF
        ML  _10
        MM  _SHOW_HALF
        LD  _SHOW_LEFT
        JP  _SHOW_NEXT_DIGIT
_SHOW_HALVED LD _DIGIT_BYTES
        SB  _2
        JN  _SHOW_TRIMMED
        MM  _SHOW_LEFT
        SC  _DIGIT
        JZ  _SHOW_TRIM
_SHOW_TRIMMED LV =1
        AD  _F_EXPONENT
        MM  _F_EXPONENT
        JN  _SHOW_HALVE
        LD  _SHOW_HALF      ; round to nearest even
        JZ  _SHOW_END
        LV  =0
        SC  _DIGIT
        ML  _H8000
        AD  _SHOW_LOST
        JZ  _SHOW_END
        LV  =1
        MM  _FACTOR
        SC  _SCALE_DIGITS
_SHOW_END LV =1
        AD  _POINT
        MM  _LEAST
        SC  _PUT_DIGITS
        RS  _PUT_FLOAT
_SHOW_TRIM LD _SHOW_LEFT
        MM  _DIGIT_BYTES
        JP  _SHOW_TRIMMED

; Multiplies the digits by _FACTOR, AC times.
_SHOW_REPEAT K =0
_SHOW_AGAIN JZ _SHOW_REPEATED
        MM  _SHOW_LEFT
        LV  =0
        SC  _SCALE_DIGITS
        LD  _SHOW_LEFT
        SB  _1
        JP  _SHOW_AGAIN
_SHOW_REPEATED RS _SHOW_REPEAT
_SHOW_STORE MM _DIGITS
_SHOW_LEFT K =0
_SHOW_HALF K =0
_SHOW_LOST K =0

; Reads a float that starts with the byte in _PEEKED into _WIDE, and gives 1 if there was one.
; With 20 limbs, 47 digits are exact.
_GET_FLOAT K =0
        LD  _LAST
        MM  _READ_LAST
        LV  =38
        MM  _LAST
        LV  =152
        MM  _F_EXPONENT
        LV  =0
        MM  _NAN
        MM  _READ_TENS
        MM  _READ_FRACTION
        MM  _READ_SEEN
        SC  _TIMES
        SC  _READ_SIGN
        MM  _F_SIGN
_READ_NEXT SC _READ_DIGIT
        JN  _READ_NO_DIGIT
        MM  _READ_SEEN
        LD  _MANTISSA
        JZ  _READ_APPEND
        LD  _READ_VALUE     ; no room: the digit only counts as lost
        SC  _JAM
        LV  =1
        JP  _READ_PLACE
_READ_APPEND LV =10
        MM  _MIX_OWN
        LD  _READ_VALUE
        SC  _MIX
        LV  =0
_READ_PLACE SB _READ_FRACTION
        AD  _READ_TENS
        MM  _READ_TENS
        JP  _READ_NEXT
_READ_POINT SC _ADVANCE
        LV  =1
        MM  _READ_FRACTION
        JP  _READ_NEXT
_READ_NO_DIGIT LD _READ_FRACTION
        ML  _256
        AD  _PEEKED
        SB  _46
        JZ  _READ_POINT
        LD  _READ_SEEN
        JZ  _READ_NOTHING
        LD  _PEEKED
        SB  _69
        JZ  _READ_EXPONENT
        SB  _32
        JZ  _READ_EXPONENT
_READ_SCALE LV =1
        SC  _TIMES
        JZ  _READ_END
_READ_NEXT_TEN SC _NORMALIZE
        LD  _READ_TENS
        JZ  _READ_END
        JN  _READ_TENTH
        LV  =10
        SC  _TIMES
        LD  _N1
_READ_COUNT_TEN AD _READ_TENS
        MM  _READ_TENS
        JP  _READ_NEXT_TEN
_READ_TENTH LV =10
        SC  _SHRINK
        LV  =1
        JP  _READ_COUNT_TEN
_READ_NOTHING LV =1
        MM  _F_SIGN
_READ_END LD _READ_LAST
        SC  _RESIZE
        SC  _ROUND
        LD  _READ_SEEN
        RS  _GET_FLOAT

_READ_EXPONENT SC _ADVANCE
        SC  _READ_SIGN
        MM  _READ_FRACTION
        LV  =0
_READ_NEXT_POWER MM _READ_POWER
        SC  _READ_DIGIT
        JN  _READ_POWER_END
        LV  =99
        SB  _READ_POWER
        JN  _READ_HUGE
        LV  =10
        ML  _READ_POWER
        AD  _READ_VALUE
        JP  _READ_NEXT_POWER
_READ_HUGE LV =999
        JP  _READ_NEXT_POWER
_READ_POWER_END LD _READ_POWER
        ML  _READ_FRACTION
        AD  _READ_TENS
        MM  _READ_TENS
        JP  _READ_SCALE

; Takes a sign if there is one, and gives 1 or -1.
_READ_SIGN K =0
        LV  =44             ; between the two signs
        SB  _PEEKED
        MM  _READ_SIGN_SEEN
        ML  _READ_SIGN_SEEN
        SB  _1
        JZ  _READ_SIGNED
        LV  =1
        RS  _READ_SIGN
_READ_SIGNED SC _ADVANCE
        LD  _READ_SIGN_SEEN
        RS  _READ_SIGN
_READ_SIGN_SEEN $ =1

; Takes a digit into _READ_VALUE. Gives a negative number if there is none.
_READ_DIGIT K =0
        LV  =57
        SB  _PEEKED
        JN  _READ_DIGIT_END
        LD  _PEEKED
        SB  _48
        JN  _READ_DIGIT_END
        MM  _READ_VALUE
        SC  _ADVANCE
        LV  =1
_READ_DIGIT_END RS _READ_DIGIT
_READ_LAST K =0
_READ_TENS K =0
_READ_FRACTION K =0
_READ_SEEN K =0
_READ_VALUE K =0
_READ_POWER K =0
