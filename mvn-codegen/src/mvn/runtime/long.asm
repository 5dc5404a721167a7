; The accumulator for 32-bit integers and for floats, high word first. Routines on it take the
; address of their other operand in AC.
_WIDE   K   =0
        K   =0
        IF  double both_floats _LOAD64 _STORE64
        $   =2
        ENDIF

_LOAD32 K   =0
        AD  _H8000
        MM  _LOAD32_HIGH
        AD  _2
        MM  _LOAD32_LOW
_LOAD32_HIGH K =0
        MM  _WIDE
_LOAD32_LOW K =0
        MM  _WIDE+2
        RS  _LOAD32

_STORE32 K  =0
        AD  _H9000
        MM  _STORE32_HIGH
        AD  _2
        MM  _STORE32_LOW
        LD  _WIDE
_STORE32_HIGH K =0
        LD  _WIDE+2
_STORE32_LOW K =0
        RS  _STORE32

; Brings the other operand to _OTHER.
_FETCH32 K  =0
        AD  _H8000
        MM  _FETCH32_HIGH
        AD  _2
        MM  _FETCH32_LOW
_FETCH32_HIGH K =0
        MM  _OTHER
_FETCH32_LOW K =0
        MM  _OTHER+2
        RS  _FETCH32
_OTHER  K   =0
        K   =0

; Extends the sign of AC into _WIDE.
_WIDEN  K   =0
        MM  _WIDE+2
        JN  _WIDEN_NEGATIVE
        LV  =0
_WIDEN_HIGH MM _WIDE
        RS  _WIDEN
_WIDEN_NEGATIVE LD _N1
        JP  _WIDEN_HIGH

_UWIDEN K   =0
        MM  _WIDE+2
        LV  =0
        MM  _WIDE
        RS  _UWIDEN

_NEGATE32 K =0
        LV  =0
        SB  _WIDE+2
        MM  _WIDE+2
        JZ  _NEGATE32_HIGH
        LD  _N1
_NEGATE32_HIGH SB _WIDE
        MM  _WIDE
        RS  _NEGATE32

; Adds _OTHER. There is no carry flag, so the carry is told from the signs of the low words.
_SUM32  K   =0
        LD  _WIDE+2
        JN  _SUM32_SET
        AD  _OTHER+2
        MM  _WIDE+2
        JN  _SUM32_NO_CARRY
_SUM32_DEPENDS LD _OTHER+2
        JN  _SUM32_CARRY
_SUM32_NO_CARRY LV =0
        JP  _SUM32_HIGH
_SUM32_SET AD _OTHER+2
        MM  _WIDE+2
        JN  _SUM32_DEPENDS
_SUM32_CARRY LV =1
_SUM32_HIGH AD _WIDE
        AD  _OTHER
        MM  _WIDE
        RS  _SUM32

_ADD32  K   =0
        SC  _FETCH32
        SC  _SUM32
        RS  _ADD32

; Subtracts _OTHER, and leaves it as it is.
_DIFFERENCE32 K =0
        SC  _NEGATE32
        SC  _SUM32
        SC  _NEGATE32
        RS  _DIFFERENCE32

_SUBTRACT32 K =0
        SC  _FETCH32
        SC  _DIFFERENCE32
        RS  _SUBTRACT32

; The sign of _WIDE - _OTHER: signed if AC is 0, unsigned if it is /8000.
_ORDER32 K  =0
        MM  _ORDER32_BIAS
        AD  _OTHER
        MM  _RIGHT
        LD  _ORDER32_BIAS
        AD  _WIDE
        SC  _COMPARE
        JZ  _ORDER32_LOW
        RS  _ORDER32
_ORDER32_LOW LD _OTHER+2
        AD  _H8000
        MM  _RIGHT
        LD  _WIDE+2
        AD  _H8000
        SC  _COMPARE
        RS  _ORDER32
_ORDER32_BIAS $ =1

_COMPARE32 K =0
        SC  _FETCH32
        LV  =0
        SC  _ORDER32
        RS  _COMPARE32

_UCOMPARE32 K =0
        SC  _FETCH32
        LD  _H8000
        SC  _ORDER32
        RS  _UCOMPARE32

; Zero if _WIDE is, and negative if it is.
_SIGN32 K   =0
        LD  _WIDE
        JZ  _SIGN32_LOW
        RS  _SIGN32
_SIGN32_LOW LD _WIDE+2
        JZ  _SIGN32_END
        LV  =1
_SIGN32_END RS _SIGN32

; Doubles _WIDE and adds the bit in AC.
_DOUBLE32 K =0
        AD  _WIDE+2
        AD  _WIDE+2
        MM  _DOUBLE32_LOW
        LD  _WIDE+2
        SC  _TOP_BIT
        AD  _WIDE
        AD  _WIDE
        MM  _WIDE
        LD  _DOUBLE32_LOW
        MM  _WIDE+2
        RS  _DOUBLE32
_DOUBLE32_LOW $ =1

; The cross products need only their low words; that of the low words is shifted and added.
_MULTIPLY32 K =0
        SC  _FETCH32
        LD  _WIDE
        ML  _OTHER+2
        MM  _MULTIPLY32_CROSS
        LD  _WIDE+2
        MM  _MULTIPLY32_BITS
        ML  _OTHER
        AD  _MULTIPLY32_CROSS
        MM  _MULTIPLY32_CROSS
        LV  =0
        MM  _OTHER
        SC  _UWIDEN
        LD  _N16
_MULTIPLY32_NEXT MM _MULTIPLY32_COUNT
        LV  =0
        SC  _DOUBLE32
        LD  _MULTIPLY32_BITS
        JN  _MULTIPLY32_ADD
_MULTIPLY32_SHIFT LV =2
        ML  _MULTIPLY32_BITS
        MM  _MULTIPLY32_BITS
        LV  =1
        AD  _MULTIPLY32_COUNT
        JN  _MULTIPLY32_NEXT
        LD  _MULTIPLY32_CROSS
        AD  _WIDE
        MM  _WIDE
        RS  _MULTIPLY32
_MULTIPLY32_ADD SC _SUM32
        JP  _MULTIPLY32_SHIFT
_MULTIPLY32_CROSS $ =1
_MULTIPLY32_BITS $ =1
_MULTIPLY32_COUNT $ =1

; Divides by _OTHER, unsigned: the remainder stays in _WIDE, and _QUOTIENT gets the rest.
_LONG_DIVISION K =0
        LV  _QUOTIENT
        SC  _STORE32
        LV  =0
        SC  _UWIDEN
        LD  _OTHER
        JZ  _DIVISION_NARROW
_DIVISION_ALL LD _N32
_DIVISION_NEXT MM _DIVISION_COUNT
        LD  _QUOTIENT
        SC  _TOP_BIT
        SC  _DOUBLE32
        LD  _QUOTIENT+2
        SC  _TOP_BIT
        AD  _QUOTIENT
        AD  _QUOTIENT
        MM  _QUOTIENT
        LD  _H8000
        SC  _ORDER32
        JN  _DIVISION_SKIP
        SC  _DIFFERENCE32
        LV  =1
_DIVISION_BIT AD _QUOTIENT+2
        AD  _QUOTIENT+2
        MM  _QUOTIENT+2
        LV  =1
        AD  _DIVISION_COUNT
        JN  _DIVISION_NEXT
        RS  _LONG_DIVISION
_DIVISION_SKIP LV =0
        JP  _DIVISION_BIT
_DIVISION_NARROW LD _OTHER+2
        JZ  _DIVISION_BY_ZERO
        JN  _DIVISION_ALL
        LD  _QUOTIENT
        JZ  _DIVISION_SMALL
        JP  _DIVISION_ALL
_DIVISION_SMALL LD _QUOTIENT+2
        JN  _DIVISION_ALL
        MM  _WIDE+2         ; both are small enough for DV
        DV  _OTHER+2
        MM  _QUOTIENT+2
        ML  _OTHER+2
        ML  _N1
        AD  _WIDE+2
        MM  _WIDE+2
        RS  _LONG_DIVISION
_DIVISION_COUNT $ =1
_QUOTIENT K =0
        K   =0

_UREMAINDER32 K =0
        SC  _FETCH32
        SC  _LONG_DIVISION
        RS  _UREMAINDER32

_UDIVIDE32 K =0
        SC  _UREMAINDER32
        LV  _QUOTIENT
        SC  _LOAD32
        RS  _UDIVIDE32

; Negates _WIDE if AC is negative.
_GIVE_SIGN32 K =0
        JN  _GIVE_SIGN32_MINUS
        RS  _GIVE_SIGN32
_GIVE_SIGN32_MINUS SC _NEGATE32
        RS  _GIVE_SIGN32

; Divides the sizes. It leaves the signs in _DIVIDEND and _DIVISOR, for _DIVIDE32.
_REMAINDER32 K =0
        SC  _FETCH32
        LD  _OTHER
        MM  _DIVISOR
        JN  _REMAINDER32_FLIP
_REMAINDER32_GO LD _WIDE
        MM  _DIVIDEND
        SC  _GIVE_SIGN32
        SC  _LONG_DIVISION
        LD  _DIVIDEND
        SC  _GIVE_SIGN32
        RS  _REMAINDER32
_REMAINDER32_FLIP LV =0
        SB  _OTHER+2
        MM  _OTHER+2
        JZ  _REMAINDER32_HIGH
        LD  _N1
_REMAINDER32_HIGH SB _OTHER
        MM  _OTHER
        JP  _REMAINDER32_GO
_DIVIDEND K =0
_DIVISOR K  =0

_DIVIDE32 K =0
        SC  _REMAINDER32
        LV  _QUOTIENT
        SC  _LOAD32
        LD  _DIVIDEND
        SC  _GIVE_SIGN32
        LD  _DIVISOR
        SC  _GIVE_SIGN32
        RS  _DIVIDE32

; Each word becomes _BITS_SUM * (a + b) + _BITS_AND * (a and b), which makes and, or and xor.
_BITWISE32 K =0
        SC  _FETCH32
        LD  _OTHER
        MM  _RIGHT
        LD  _WIDE
        SC  _BITS_WORD
        MM  _WIDE
        LD  _OTHER+2
        MM  _RIGHT
        LD  _WIDE+2
        SC  _BITS_WORD
        MM  _WIDE+2
        RS  _BITWISE32
_BITS_SUM K =0
_BITS_AND K =0

_BITS_WORD K =0
        MM  _BITS_LEFT
        AD  _RIGHT
        ML  _BITS_SUM
        MM  _BITS_PART
        LD  _BITS_LEFT
        SC  _AND
        ML  _BITS_AND
        AD  _BITS_PART
        RS  _BITS_WORD
_BITS_LEFT $ =1
_BITS_PART $ =1

; The 32-bit shifts take their count in AC, and stop early when nothing is left to shift.
_SHIFT_LEFT32 K =0
_LEFT32_NEXT JZ _LEFT32_END
        MM  _LEFT32_COUNT
        LV  =0
        SC  _DOUBLE32
        SC  _SIGN32
        JZ  _LEFT32_END
        LD  _LEFT32_COUNT
        SB  _1
        JP  _LEFT32_NEXT
_LEFT32_END RS _SHIFT_LEFT32
_LEFT32_COUNT $ =1

_USHIFT_RIGHT32 K =0
_RIGHT32_NEXT JZ _RIGHT32_END
        MM  _RIGHT32_COUNT
        LD  _WIDE+2
        SC  _RIGHT32_HALF
        MM  _WIDE+2
        LD  _WIDE
        ML  _H8000
        AD  _WIDE+2
        MM  _WIDE+2
        LD  _WIDE
        SC  _RIGHT32_HALF
        MM  _WIDE
        SC  _SIGN32
        JZ  _RIGHT32_END
        LD  _RIGHT32_COUNT
        SB  _1
        JP  _RIGHT32_NEXT
_RIGHT32_END RS _USHIFT_RIGHT32
_RIGHT32_COUNT $ =1

_RIGHT32_HALF K =0
        JN  _RIGHT32_TOP
        DV  _2
        RS  _RIGHT32_HALF
_RIGHT32_TOP AD _H8000
        DV  _2
        AD  _H4000
        RS  _RIGHT32_HALF

; A negative number is shifted as its complement.
_SHIFT_RIGHT32 K =0
        MM  _RIGHT32_BITS
        LD  _WIDE
        JN  _RIGHT32_NEGATIVE
        LD  _RIGHT32_BITS
        SC  _USHIFT_RIGHT32
        RS  _SHIFT_RIGHT32
_RIGHT32_NEGATIVE SC _RIGHT32_INVERT
        LD  _RIGHT32_BITS
        SC  _USHIFT_RIGHT32
        SC  _RIGHT32_INVERT
        RS  _SHIFT_RIGHT32
_RIGHT32_BITS $ =1

_RIGHT32_INVERT K =0
        LD  _N1
        SB  _WIDE
        MM  _WIDE
        LD  _N1
        SB  _WIDE+2
        MM  _WIDE+2
        RS  _RIGHT32_INVERT

; Copies four words: AC is the LD of the first, and _MOVE64_TO its MM.
_MOVE64 K   =0
        MM  _MOVE64_FROM
        AD  _8
        MM  _MOVE64_END
_MOVE64_FROM K =0
_MOVE64_TO K =0
        LV  =2
        AD  _MOVE64_TO
        MM  _MOVE64_TO
        LV  =2
        AD  _MOVE64_FROM
        MM  _MOVE64_FROM
        SB  _MOVE64_END
        JN  _MOVE64_FROM
        RS  _MOVE64
_MOVE64_END $ =1

_LOAD64 K   =0
        MM  _WIDE
        LV  _WIDE
        AD  _H9000
        MM  _MOVE64_TO
        LD  _WIDE
        AD  _H8000
        SC  _MOVE64
        RS  _LOAD64

_STORE64 K  =0
        AD  _H9000
        MM  _MOVE64_TO
        LV  _WIDE
        AD  _H8000
        SC  _MOVE64
        RS  _STORE64
