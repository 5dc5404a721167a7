; The second operand of the routines that take two words.
_RIGHT  K   =0
        IF  _STORE_BYTE
        K   =0
        ENDIF

; The high byte of AC, from 0 to 255: stored at an odd address, it lands in a low half.
_HIGH_BYTE K =0
        MM  _HIGH_SPLIT+1
        LD  _HIGH_SPLIT
        RS  _HIGH_BYTE
_HIGH_SPLIT K =0
        K   =0

; Stores the low byte of _RIGHT at address AC, together with the byte that follows there.
_STORE_BYTE K =0
        AD  _H9000
        MM  _STORE_PAIR
        SB  _H0FFF          ; LD of the next address
        MM  _STORE_NEXT
_STORE_NEXT K =0
        MM  _RIGHT+2
        LD  _RIGHT+1
_STORE_PAIR K =0
        RS  _STORE_BYTE

; Has the sign that AC - _RIGHT would have if it could not overflow.
_COMPARE K  =0
        MM  _COMPARE_LEFT
        JN  _COMPARE_NEGATIVE
        LD  _RIGHT
        JN  _COMPARE_ABOVE
_COMPARE_ALIKE LD _COMPARE_LEFT
        SB  _RIGHT
        RS  _COMPARE
_COMPARE_NEGATIVE LD _RIGHT
        JN  _COMPARE_ALIKE
        LD  _COMPARE_LEFT
        RS  _COMPARE
_COMPARE_ABOVE LV =1
        RS  _COMPARE
_COMPARE_LEFT $ =1

; AC / _RIGHT, unsigned; 0 if _RIGHT is.
_UDIVIDE K  =0
        MM  _UDIVIDE_LEFT
        LD  _RIGHT
        JZ  _UDIVIDE_END
        JN  _UDIVIDE_BY_LARGE
        LD  _UDIVIDE_LEFT
        JN  _UDIVIDE_LARGE
        DV  _RIGHT
_UDIVIDE_END RS _UDIVIDE
_UDIVIDE_BY_LARGE LD _UDIVIDE_LEFT
        JN  _UDIVIDE_ONCE
        LV  =0
        RS  _UDIVIDE
_UDIVIDE_ONCE LV =0
        JP  _UDIVIDE_GUESS
_UDIVIDE_LARGE AD _H8000   ; divide its half, and double: at most 1 short
        DV  _2
        AD  _H4000
        DV  _RIGHT
        ML  _2
_UDIVIDE_GUESS MM _UDIVIDE_QUOTIENT
        AD  _1
        ML  _RIGHT
        ML  _N1
        AD  _UDIVIDE_LEFT
        SC  _TOP_BIT
        ML  _N1
        AD  _1
        AD  _UDIVIDE_QUOTIENT
        RS  _UDIVIDE
_UDIVIDE_LEFT $ =1
_UDIVIDE_QUOTIENT $ =1

; 1 if AC is negative, else 0.
_TOP_BIT K  =0
        JN  _TOP_BIT_SET
        LV  =0
        RS  _TOP_BIT
_TOP_BIT_SET LV =1
        RS  _TOP_BIT

; AC and _RIGHT, bit by bit from the top. Or is a + b - and; exclusive or is a + b - 2 and.
_AND    K   =0
        MM  _AND_LEFT
        LV  =1              ; this bit moves up ahead of the result, and ends the loop
_AND_NEXT MM _AND_BITS
        LD  _RIGHT
        JN  _AND_LOOK
        LV  =0
        JP  _AND_SHIFT
_AND_LOOK LD _AND_LEFT
        SC  _TOP_BIT
_AND_SHIFT AD _AND_BITS
        AD  _AND_BITS
        MM  _AND_MORE_BITS
        LD  _AND_LEFT
        ML  _2
        MM  _AND_LEFT
        LD  _RIGHT
        ML  _2
        MM  _RIGHT
        LD  _AND_BITS
        JN  _AND_END
        LD  _AND_MORE_BITS
        JP  _AND_NEXT
_AND_END LD _AND_MORE_BITS
        RS  _AND
_AND_LEFT $ =1
_AND_BITS $ =1
_AND_MORE_BITS $ =1

; 2 to the power AC, which is 0 from 16 on.
_POWER  K   =0
        MM  _POWER_LEFT
        LV  =1
_POWER_NEXT MM _POWER_VALUE
        JZ  _POWER_END
        LD  _POWER_LEFT
        JZ  _POWER_END
        SB  _1
        MM  _POWER_LEFT
        LV  =2
        ML  _POWER_VALUE
        JP  _POWER_NEXT
_POWER_END LD _POWER_VALUE
        RS  _POWER
_POWER_LEFT $ =1
_POWER_VALUE $ =1

; AC / _RIGHT rounded down, for a _RIGHT that _POWER gave: a shift that copies the sign.
_SHIFT_RIGHT K =0
        MM  _SHIFT_VALUE
        SC  _TOP_BIT
        MM  _SHIFT_NEGATIVE
        LD  _RIGHT
        JZ  _SHIFT_FLOOR
        LD  _SHIFT_VALUE
        AD  _SHIFT_NEGATIVE ; so DV, which rounds toward zero, is 1 too high for all negatives
        DV  _RIGHT
_SHIFT_FLOOR SB _SHIFT_NEGATIVE
        RS  _SHIFT_RIGHT
_SHIFT_NEGATIVE $ =1
_SHIFT_VALUE $ =1
