; Prints the float in _WIDE exactly, with AC digits after the point. Its mantissa goes into the
; decimal digits, which are multiplied by ten for each of those, and then doubled or halved.
_PUT_FLOAT K =0
        ML  _2
        MM  _POINT
        AD  _2
        MM  _LEAST
        LV  _WIDE
        SC  _UNPACK
        LD  _NAN
        JZ  _SHOW_NUMBER
        LV  =0
        MM  _NAN
        IF  _WIDTH _SIGN
        SC  _OPEN_WORD
        ENDIF
        LD  _H6E61          ; "na"
        PD  /100
        LV  /6E             ; "n"
        JP  _SHOW_LETTER
_SHOW_INFINITY
        IF  _WIDTH _SIGN
        SC  _OPEN_WORD
        ENDIF
        LD  _H696E          ; "in"
        PD  /100
        LV  /66             ; "f"
_SHOW_LETTER PD /100
        JP  _SHOW_END
_SHOW_NUMBER LV =0
        SB  _F_SIGN
        JN  _SHOW_SIZE
        LV  /2D
        IF  _WIDTH _SIGN
        MM  _SIGN
        ELSE
        PD  /100
        ENDIF
_SHOW_SIZE LV =4000
        SB  _F_EXPONENT
        JZ  _SHOW_INFINITY
        LV  =4000
        AD  _F_EXPONENT
        JZ  _SHOW_ROUND
        LV  =256
        MM  _FACTOR
        LV  =0
        MM  _SHOW_AT
_SHOW_LIMB LD _SHOW_AT
        SC  _LIMB
        SC  _SCALE_DIGITS
        LV  =2
        AD  _SHOW_AT
        MM  _SHOW_AT
        SB  _LAST
        JN  _SHOW_LIMB
        MM  _DIGITS         ; no digit has been dropped yet
        MM  _SHOW_LOST
        LV  =10
        MM  _FACTOR
        LD  _POINT
        DV  _N2
        SC  _SCALE_OFTEN
        LV  =2
        MM  _FACTOR
        SB  _LAST
        ML  _4              ; the limbs were taken for an integer
        AD  _F_EXPONENT
        JN  _SHOW_HALVE
        ML  _N1
        JP  _SHOW_POWER
_SHOW_HALVE MM _SHOW_AT
        LV  =2
        MM  _DROP
        LV  =5              ; a half is five tenths
        MM  _FACTOR
        LD  _SHOW_AT
_SHOW_POWER SC _SCALE_OFTEN
        MM  _DROP
        LV  =1
        MM  _FACTOR
        LD  _DIGITS         ; to the nearest, and from exactly a half to the even digit
        JZ  _SHOW_ROUND
        LD  _DIGITS+2
        ML  _H8000
        AD  _SHOW_LOST
        JZ  _SHOW_ROUND
        LV  =1
_SHOW_ROUND SC _SCALE_DIGITS
        SC  _PUT_DIGITS
_SHOW_END
        IF  _WIDTH _SIGN _PADDING _PUT_SIGNED _PUT_UNSIGNED
        SC  _CLOSE_FIELD
        ENDIF
        RS  _PUT_FLOAT
_SHOW_AT $  =1

; Scales the digits -AC times, and gives 0. _SHOW_LOST adds up the dropped ones but the last.
_SCALE_OFTEN K =0
_OFTEN_NEXT JZ _OFTEN_END
        MM  _OFTEN_COUNT
        LD  _DIGITS
        AD  _SHOW_LOST
        MM  _SHOW_LOST
        LV  =0
        SC  _SCALE_DIGITS
        LV  =1
        AD  _OFTEN_COUNT
        JP  _OFTEN_NEXT
_OFTEN_END RS _SCALE_OFTEN
_SHOW_LOST $ =1
_OFTEN_COUNT $ =1

; Opens the field of "inf" or "nan", which is never padded with zeros.
_OPEN_WORD K =0
        IF  _PADDING
        LD  _PADDING
        JN  _OPEN_WORD_FIELD
        LV  =0
        MM  _PADDING
        ENDIF
_OPEN_WORD_FIELD LV =3
        SC  _OPEN_FIELD
        RS  _OPEN_WORD

; Reads a float that starts with the byte in _PEEKED into _WIDE, and gives 1 if there was one.
; The mantissa grows with the digits, up to 20 limbs, in which 47 digits are exact.
_GET_FLOAT K =0
        IF  both_floats
        LD  _LAST
        MM  _READ_LAST
        ENDIF
        LV  =2
        MM  _LAST
        LV  =8
        MM  _F_EXPONENT
        LV  =0
        MM  _READ_TENS
        MM  _READ_FRACTION
        MM  _READ_SEEN
        SC  _TIMES
        SC  _READ_SIGN
        MM  _F_SIGN
        JP  _READ_NEXT
_READ_POINT SC _ADVANCE
        LV  =1
        MM  _READ_FRACTION
_READ_NEXT SC _READ_DIGIT
        JN  _READ_NO_DIGIT
        MM  _READ_SEEN
        LD  _MANTISSA
        JZ  _READ_APPEND
        LV  =38
        SB  _LAST
        JZ  _READ_FULL
        LV  =2
        AD  _LAST
        SC  _RESIZE
        LV  =8
        SC  _SHIFT_DOWN
_READ_APPEND LV =10
        MM  _MIX_OWN
        LD  _READ_VALUE
        SC  _MIX
        LV  =0
_READ_PLACE SB _READ_FRACTION
        AD  _READ_TENS
        MM  _READ_TENS
        JP  _READ_NEXT
_READ_FULL LD _READ_VALUE   ; the digit only counts as lost
        SC  _JAM
        LV  =1
        JP  _READ_PLACE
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
_READ_NO_DIGIT LD _READ_FRACTION
        ML  _256            ; so that a second point is no point
        AD  _PEEKED
        SB  _46
        JZ  _READ_POINT
        LD  _READ_SEEN
        JZ  _READ_NOTHING
        LV  =69
        SB  _PEEKED
        JZ  _READ_EXPONENT
        AD  _32
        JZ  _READ_EXPONENT
        JP  _READ_SCALE
_READ_POWER_END LD _READ_POWER
        ML  _READ_FRACTION
_READ_COUNT_TEN AD _READ_TENS
        MM  _READ_TENS
_READ_SCALE LV =1
        SC  _TIMES
        JZ  _READ_END
        SC  _NORMALIZE
        LD  _READ_TENS
        JZ  _READ_END
        LV  =38
        SC  _RESIZE
        LD  _READ_TENS
        JN  _READ_TENTH
        LV  =10
        SC  _TIMES
        LD  _N1
        JP  _READ_COUNT_TEN
_READ_TENTH LV =10
        SC  _SHRINK
        LV  =1
        JP  _READ_COUNT_TEN
_READ_NOTHING LV =1
        MM  _F_SIGN
_READ_END
        IF  both_floats
        LD  _READ_LAST
        ENDIF
        IF  single
        LV  =6
        ENDIF
        IF  double
        LV  =14
        ENDIF
        SC  _RESIZE
        SC  _ROUND
        LD  _READ_SEEN
        RS  _GET_FLOAT
_READ_LAST $ =1
_READ_TENS $ =1
_READ_FRACTION $ =1
_READ_SEEN $ =1
_READ_VALUE $ =1
_READ_POWER $ =1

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
