; Floating point, with one set of routines for both widths.
;
; A number is unpacked into a sign (1 or -1), an exponent, and a mantissa in base 256, a word a
; limb, the highest first: its value is sign * m0.m1m2... * 2^exponent. The last limb is beyond
; the format's precision, and is made odd whenever bits are lost, which is all that rounding needs.
; Zero and infinity are 1 with an exponent of -4000 and 4000, so that arithmetic needs no cases.

; The hidden bit, in the top limb; what turns our exponent into the packed one; the packed exponent
; of infinity; and the offset of the last limb.
        IF  single
_UNIT   K   =128
_BIAS   K   =134
_ALL_ONES K =255
_LAST   K   =6
        ELSE
_UNIT   K   =16
_BIAS   K   =1027
_ALL_ONES K =2047
_LAST   K   =14
        ENDIF

; Not 0 if the result is not a number. Whatever acts on that clears it.
_NAN    K   =0

; Three unpacked numbers. The first of an operation is in the middle, and its mantissa may grow
; over the third while it is read.
        IF  single
_SECOND $   =6
_F_SIGN K   =0
_F_EXPONENT K =0
_MANTISSA $ =4
_THIRD  $   =6
        IF  _GET_FLOAT
        $   =10
        ENDIF
        ELSE
_SECOND $   =10
_F_SIGN K   =0
_F_EXPONENT K =0
_MANTISSA $ =8
_THIRD  $   =10
        IF  _GET_FLOAT
        $   =2
        ENDIF
        ENDIF

; The limb at offset AC.
_LIMB   K   =0
        AD  _LIMB_LOAD
        MM  _LIMB_GET
        AD  _H1000
        MM  _LIMB_PUT
_LIMB_GET K =0
        RS  _LIMB
_LIMB_LOAD LD _MANTISSA

; Replaces the limb that _LIMB gave.
_SET_LIMB K =0
_LIMB_PUT K =0
        RS  _SET_LIMB

; mantissa = mantissa * _MIX_OWN + second * _MIX_SECOND + AC. Gives its sign. Only the top limb
; may end up negative, or above 255.
_MIX    K   =0
        MM  _MIX_CARRY
        LV  =0
        MM  _MIX_ANY
        LD  _LAST
        AD  _LIMB_LOAD
_MIX_NEXT MM _MIX_GET
        AD  _H1000
        MM  _MIX_PUT
        IF  single
        SB  _H100C          ; LD of the same limb of _SECOND
        ELSE
        SB  _H1014
        ENDIF
        MM  _MIX_OTHER
_MIX_OTHER K =0
        ML  _MIX_SECOND
        AD  _MIX_CARRY
        MM  _MIX_CARRY
_MIX_GET K  =0
        ML  _MIX_OWN
        AD  _MIX_CARRY
        MM  _MIX_SUM
        LD  _LIMB_LOAD
        SB  _MIX_GET
        JZ  _MIX_TOP
        LD  _MIX_SUM
        AD  _H4000          ; so that DV rounds down
        DV  _256
        SB  _64
        MM  _MIX_CARRY
        ML  _N256
        AD  _MIX_SUM
_MIX_PUT K  =0
        AD  _MIX_ANY
        MM  _MIX_ANY
        LD  _MIX_GET
        SB  _2
        JP  _MIX_NEXT
_MIX_TOP LD _MIX_SUM
        MM  _MANTISSA
        JN  _MIX_END
        AD  _MIX_ANY
_MIX_END RS _MIX
_MIX_OWN K  =0
_MIX_SECOND K =0
_MIX_CARRY $ =1
_MIX_SUM $ =1
_MIX_ANY $ =1

; Multiplies the mantissa by AC, and gives its sign.
_TIMES  K   =0
        MM  _MIX_OWN
        LV  =0
        MM  _MIX_SECOND
        SC  _MIX
        RS  _TIMES

; Divides the mantissa by AC.
_SHRINK K   =0
        MM  _MIX_OWN
        LV  =0
        MM  _SHRINK_CARRY
_SHRINK_NEXT MM _SHRINK_AT
        SC  _LIMB
        AD  _SHRINK_CARRY
        MM  _SHRINK_CARRY
        DV  _MIX_OWN
        SC  _SET_LIMB
        ML  _MIX_OWN
        SB  _SHRINK_CARRY
        ML  _N256
        MM  _SHRINK_CARRY
        LD  _SHRINK_AT
        SB  _LAST
        JZ  _SHRINK_END
        LV  =2
        AD  _SHRINK_AT
        JP  _SHRINK_NEXT
_SHRINK_END LD _SHRINK_CARRY
        SC  _JAM
        RS  _SHRINK
_SHRINK_CARRY $ =1
_SHRINK_AT $ =1

; Makes the last limb odd unless AC is 0.
_JAM    K   =0
        JZ  _JAM_END
        LD  _LAST
        SC  _LIMB
        DV  _2
        ML  _2
        AD  _1
        SC  _SET_LIMB
_JAM_END RS _JAM

; Shifts a mantissa that is not zero right by AC bits, keeping the value.
_SHIFT_DOWN K =0
        MM  _DOWN_BITS
        AD  _F_EXPONENT
        MM  _F_EXPONENT
        LV  =70
        SB  _DOWN_BITS
        JN  _DOWN_ALL
_DOWN_NEXT LD _DOWN_BITS
        JZ  _DOWN_END
        SB  _4
        JN  _DOWN_ONE
        MM  _DOWN_BITS
        LV  =16
_DOWN_BY SC _SHRINK
        JP  _DOWN_NEXT
_DOWN_ONE AD _3
        MM  _DOWN_BITS
        LV  =2
        JP  _DOWN_BY
_DOWN_ALL LV =0
        SC  _TIMES
        LV  =1
        SC  _JAM
_DOWN_END RS _SHIFT_DOWN
_DOWN_BITS $ =1

; Brings the top bit of a mantissa that is not zero to the hidden bit.
_NORMALIZE K =0
_NORMAL_NEXT LD _MANTISSA
        JZ  _NORMAL_FAR
        DV  _UNIT
        JZ  _NORMAL_NEAR
        SB  _1
        JZ  _NORMAL_END
        LV  =1
        SC  _SHIFT_DOWN
        JP  _NORMAL_NEXT
_NORMAL_FAR LV =16
        SC  _TIMES
        LV  =4
        JP  _NORMAL_UP
_NORMAL_NEAR LV =2
        SC  _TIMES
        LV  =1
_NORMAL_UP ML _N1
        AD  _F_EXPONENT
        MM  _F_EXPONENT
        JP  _NORMAL_NEXT
_NORMAL_END RS _NORMALIZE

; Makes AC the offset of the last limb.
_RESIZE K   =0
        MM  _RESIZE_GOAL
_RESIZE_NEXT LD _LAST
        SB  _RESIZE_GOAL
        JZ  _RESIZE_END
        JN  _RESIZE_GROW
        LD  _LAST
        SC  _LIMB
        MM  _RESIZE_LOST
        LD  _LAST
        SB  _2
        MM  _LAST
        LD  _RESIZE_LOST
        SC  _JAM
        JP  _RESIZE_NEXT
_RESIZE_GROW LV =2
        AD  _LAST
        MM  _LAST
        SC  _LIMB
        LV  =0
        SC  _SET_LIMB
        JP  _RESIZE_NEXT
_RESIZE_END RS _RESIZE
_RESIZE_GOAL $ =1
_RESIZE_LOST $ =1

; Chooses binary32 for all that follows. An unpacked number keeps its value.
_SINGLE K   =0
        LV  =128
        MM  _UNIT
        LV  =134
        MM  _BIAS
        LV  =255
        MM  _ALL_ONES
        LV  =6
        SC  _RESIZE
        RS  _SINGLE

; Chooses binary64 for all that follows.
_DOUBLE K   =0
        LV  =16
        MM  _UNIT
        LV  =1027
        MM  _BIAS
        LV  =2047
        MM  _ALL_ONES
        LV  =14
        SC  _RESIZE
        RS  _DOUBLE

; Unpacks the number at address AC.
_UNPACK K   =0
        AD  _H8000
        MM  _UNPACK_FIRST
        AD  _1
        MM  _UNPACK_BYTE
        LV  =1
        MM  _F_SIGN
_UNPACK_FIRST K =0
        JN  _UNPACK_MINUS
_UNPACK_SIZE MM _UNPACK_ANY
        DV  _UNIT
        MM  _F_EXPONENT
        ML  _UNIT
        ML  _N1
        AD  _UNPACK_ANY
        MM  _MANTISSA
        MM  _UNPACK_ANY
        LV  =2
_UNPACK_NEXT MM _UNPACK_AT
        SC  _LIMB
        LD  _UNPACK_AT
        SB  _LAST
        JZ  _UNPACK_CLASS
        LV  =1
        AD  _UNPACK_BYTE
        MM  _UNPACK_BYTE
_UNPACK_BYTE K =0
        SC  _HIGH_BYTE
        SC  _SET_LIMB
        AD  _UNPACK_ANY
        MM  _UNPACK_ANY
        LV  =2
        AD  _UNPACK_AT
        JP  _UNPACK_NEXT
_UNPACK_MINUS AD _H8000
        MM  _UNPACK_ANY
        LD  _N1
        MM  _F_SIGN
        LD  _UNPACK_ANY
        JP  _UNPACK_SIZE
_UNPACK_CLASS SC _SET_LIMB
        LD  _F_EXPONENT
        JZ  _UNPACK_TINY
        SB  _ALL_ONES
        JZ  _UNPACK_SPECIAL
        LD  _F_EXPONENT
        SB  _BIAS
_UNPACK_HIDDEN MM _F_EXPONENT
        LD  _UNIT
        AD  _MANTISSA
        MM  _MANTISSA
        RS  _UNPACK
_UNPACK_SPECIAL LD _UNPACK_ANY
        AD  _NAN
        MM  _NAN
        LV  =4000
        JP  _UNPACK_HIDDEN
_UNPACK_TINY LD _UNPACK_ANY
        JZ  _UNPACK_ZERO
        LV  =1
        SB  _BIAS
        MM  _F_EXPONENT
        SC  _NORMALIZE
        RS  _UNPACK
_UNPACK_ZERO SB _4000
        JP  _UNPACK_HIDDEN
_UNPACK_AT $ =1
_UNPACK_ANY $ =1

; Rounds to nearest even, and packs into _WIDE.
_ROUND  K   =0
        LD  _NAN
        JZ  _ROUND_NUMBER
        LD  _UNIT
        DV  _2
_ROUND_SPECIAL MM _WIDE
        LV  =0
        MM  _NAN
        SC  _TIMES
        LD  _ALL_ONES
        ML  _UNIT
        AD  _WIDE
        JP  _ROUND_PACK
_ROUND_NUMBER LV =1
        SC  _TIMES
        JZ  _ROUND_PACK
        SC  _NORMALIZE
        LV  =1
        SB  _BIAS
        SB  _F_EXPONENT
        JN  _ROUND_IN_RANGE
        SC  _SHIFT_DOWN     ; subnormal
_ROUND_IN_RANGE LD _F_EXPONENT
        AD  _BIAS
        SB  _ALL_ONES
        JN  _ROUND_FINITE
        LV  =0
        JP  _ROUND_SPECIAL
_ROUND_FINITE LV =1
        MM  _MIX_OWN
        LD  _LAST
        SB  _2
        SC  _LIMB
        ML  _H8000
        DV  _H8000
        AD  _127            ; exactly half carries only into an odd limb
        SC  _MIX
        LD  _F_EXPONENT
        AD  _BIAS
        SB  _1              ; the hidden bit adds it back
        ML  _UNIT
        AD  _MANTISSA
_ROUND_PACK MM _WIDE
        LV  =1
        SB  _F_SIGN
        ML  _H4000
        AD  _WIDE
        MM  _WIDE
        LD  _MANTISSA+3     ; the low byte of a limb, as a high byte
        AD  _MANTISSA+4
        MM  _WIDE+2
        IF  double both_floats
        LD  _MANTISSA+7
        AD  _MANTISSA+8
        MM  _WIDE+4
        LD  _MANTISSA+11
        AD  _MANTISSA+12
        MM  _WIDE+6
        ENDIF
        RS  _ROUND

; Swaps the unpacked number with the one at address AC.
_EXCHANGE K =0
        AD  _H8000
        MM  _EXCHANGE_GET
        LD  _N4
_EXCHANGE_NEXT MM _EXCHANGE_AT
        SC  _LIMB
        MM  _EXCHANGE_WORD
_EXCHANGE_GET K =0
        SC  _SET_LIMB
        LD  _EXCHANGE_GET
        AD  _H1000
        MM  _EXCHANGE_PUT
        SB  _H0FFE          ; LD of the next word
        MM  _EXCHANGE_GET
        LD  _EXCHANGE_WORD
_EXCHANGE_PUT K =0
        LD  _EXCHANGE_AT
        SB  _LAST
        JZ  _EXCHANGE_END
        LV  =2
        AD  _EXCHANGE_AT
        JP  _EXCHANGE_NEXT
_EXCHANGE_END RS _EXCHANGE
_EXCHANGE_AT $ =1
_EXCHANGE_WORD $ =1

; Unpacks the number at address AC into _SECOND, and then _WIDE.
_OPERANDS K =0
        SC  _UNPACK
        LV  _SECOND
        SC  _EXCHANGE
        LV  _WIDE
        SC  _UNPACK
        RS  _OPERANDS

; Adds _SECOND times AC, without rounding. Gives 0 if they cancel.
_COMBINE K  =0
        ML  _SECOND
        MM  _SECOND
        LD  _F_EXPONENT
        SB  _SECOND+2
        JN  _COMBINE_ALIGN
        LV  _SECOND
        SC  _EXCHANGE
_COMBINE_ALIGN LD _SECOND+2
        SB  _F_EXPONENT
        SC  _SHIFT_DOWN
        LD  _F_SIGN
        MM  _MIX_OWN
        LD  _SECOND
        MM  _MIX_SECOND
        LV  =1
        MM  _F_SIGN
        LV  =0
        SC  _MIX
        JN  _COMBINE_MINUS
        RS  _COMBINE
_COMBINE_MINUS LD _N1
        MM  _F_SIGN
        SC  _TIMES
        RS  _COMBINE

_FLOAT_SUM K =0
        SC  _COMBINE
        JZ  _SUM_CANCELLED
_SUM_ROUND SC _ROUND
        RS  _FLOAT_SUM
_SUM_CANCELLED LD _F_EXPONENT
        SB  _4000
        JN  _SUM_ROUND
        LV  =1              ; two infinities
        MM  _NAN
        JP  _SUM_ROUND

_FLOAT_ADD K =0
        SC  _OPERANDS
        LV  =1
        SC  _FLOAT_SUM
        RS  _FLOAT_ADD

_FLOAT_SUBTRACT K =0
        SC  _OPERANDS
        LD  _N1
        SC  _FLOAT_SUM
        RS  _FLOAT_SUBTRACT

; The sign of _WIDE minus the number at address AC; 1 if either is not a number.
_FLOAT_COMPARE K =0
        SC  _OPERANDS
        LD  _NAN
        JZ  _ORDER_NUMBERS
        LV  =0
        MM  _NAN
        LV  =1
        JP  _ORDER_END
_ORDER_NUMBERS LD _N1
        SC  _COMBINE
        JZ  _ORDER_END
        LD  _F_EXPONENT
        AD  _4000
        JZ  _ORDER_END      ; zeros of two signs
        LD  _F_SIGN
_ORDER_END RS _FLOAT_COMPARE

; Starts a product or quotient in _THIRD, given the sum or difference of the exponents.
_PREPARE K  =0
        MM  _THIRD+2
        JZ  _PREPARE_CANCELLED
_PREPARE_SIGN LD _F_SIGN
        ML  _SECOND
        MM  _THIRD
        RS  _PREPARE
_PREPARE_CANCELLED LD _F_EXPONENT
        DV  _4000           ; not 0 for zero times infinity, and the like
        ML  _F_EXPONENT
        AD  _NAN
        MM  _NAN
        JP  _PREPARE_SIGN

; Adds the multiplicand for each hex digit of the multiplier, from the lowest.
_FLOAT_MULTIPLY K =0
        SC  _OPERANDS
        LD  _F_EXPONENT
        AD  _SECOND+2
        SC  _PREPARE
        LV  _THIRD
        SC  _EXCHANGE
        LV  =8
        AD  _F_EXPONENT
        MM  _F_EXPONENT
        LV  =0
        SC  _TIMES
        LD  _LAST
_PRODUCT_NEXT SB _2
        JN  _PRODUCT_END
        MM  _PRODUCT_AT
        AD  _PRODUCT_LOAD
        MM  _PRODUCT_GET
_PRODUCT_GET K =0
        MM  _PRODUCT_LIMB
        DV  _16
        ML  _N16
        AD  _PRODUCT_LIMB
        SC  _PRODUCT_DIGIT
        LD  _PRODUCT_LIMB
        DV  _16
        SC  _PRODUCT_DIGIT
        LD  _PRODUCT_AT
        JP  _PRODUCT_NEXT
_PRODUCT_END SC _ROUND
        RS  _FLOAT_MULTIPLY
_PRODUCT_LOAD LD _THIRD+4
_PRODUCT_AT $ =1
_PRODUCT_LIMB $ =1

_PRODUCT_DIGIT K =0
        JZ  _PRODUCT_SHIFT
        MM  _MIX_SECOND
        LV  =1
        MM  _MIX_OWN
        LV  =0
        SC  _MIX
_PRODUCT_SHIFT LV =16
        SC  _SHRINK
        RS  _PRODUCT_DIGIT

; Each digit of the quotient is the sign of the remainder, so the last is odd unless it is exact.
_FLOAT_DIVIDE K =0
        SC  _OPERANDS
        LD  _F_EXPONENT
        SB  _SECOND+2
        SC  _PREPARE
        LD  _THIRD+2
        SB  _7
        MM  _THIRD+2
        LV  =2
        MM  _MIX_OWN
        LV  =1
        MM  _RATIO_DIGIT
        LV  =0
_RATIO_NEXT_LIMB MM _RATIO_AT
        AD  _RATIO_STORE
        MM  _RATIO_PUT
        LV  =0
        MM  _RATIO_LIMB
        LD  _N8
_RATIO_NEXT_BIT MM _RATIO_COUNT
        LD  _RATIO_DIGIT
        AD  _RATIO_LIMB
        AD  _RATIO_LIMB
        MM  _RATIO_LIMB
        LD  _RATIO_DIGIT
        JZ  _RATIO_SIGNED
        ML  _N2
        MM  _MIX_SECOND
        LV  =0
        SC  _MIX
        JZ  _RATIO_SIGNED
        SC  _TOP_BIT
        ML  _N2
        AD  _1
_RATIO_SIGNED MM _RATIO_DIGIT
        LV  =1
        AD  _RATIO_COUNT
        JN  _RATIO_NEXT_BIT
        LD  _RATIO_LIMB
_RATIO_PUT K =0
        LD  _RATIO_AT
        SB  _LAST
        JZ  _RATIO_END
        LV  =2
        AD  _RATIO_AT
        JP  _RATIO_NEXT_LIMB
_RATIO_END LV _THIRD
        SC  _EXCHANGE
        SC  _ROUND          ; which first carries the negative limbs away
        RS  _FLOAT_DIVIDE
_RATIO_STORE MM _THIRD+4
_RATIO_DIGIT $ =1
_RATIO_LIMB $ =1
_RATIO_COUNT $ =1
_RATIO_AT $ =1

; Turns the integer in _WIDE into a float: signed if AC is 1, unsigned if it is 0.
_FROM_INTEGER K =0
        ML  _WIDE
        SC  _TOP_BIT
        ML  _N2
        AD  _1
        MM  _F_SIGN
        SC  _GIVE_SIGN32
        LV  =0
        SC  _TIMES
        LD  _WIDE
        SC  _HIGH_BYTE
        MM  _MANTISSA
        LD  _WIDE+1
        SC  _HIGH_BYTE
        MM  _MANTISSA+2
        LD  _WIDE+2
        SC  _HIGH_BYTE
        MM  _MANTISSA+4
        LD  _WIDE+3
        SC  _HIGH_BYTE
        MM  _MANTISSA+6
        LV  =24
        MM  _F_EXPONENT
        SC  _ROUND
        RS  _FROM_INTEGER

; Turns the signed word in AC into a float. Its two bytes are limbs, which have its sign at first.
_FROM_WORD K =0
        MM  _FROM_VALUE
        LV  =8
        MM  _F_EXPONENT
        LV  =0
        SC  _TIMES
        LD  _FROM_VALUE
        DV  _256
        MM  _MANTISSA
        ML  _N256
        AD  _FROM_VALUE
        MM  _MANTISSA+2
        LD  _FROM_VALUE
        SC  _TOP_BIT
        ML  _N2
        AD  _1
        MM  _F_SIGN
        SC  _TIMES
        SC  _ROUND
        RS  _FROM_WORD
_FROM_VALUE $ =1

; Turns the float in _WIDE into an integer; 0 if its size is 2^32 or more.
_TO_INTEGER K =0
        LV  _WIDE
        SC  _UNPACK
        LV  =0
        MM  _NAN
        SC  _UWIDEN
        LD  _LAST
        MM  _INTEGER_LAST
        LV  =14             ; so that lost bits mark no limb of the integer
        SC  _RESIZE
        LV  =8
        SC  _TIMES
        LV  =27
        SB  _F_EXPONENT
        JN  _INTEGER_END
        SC  _SHIFT_DOWN
        LV  =255
        SB  _MANTISSA
        JN  _INTEGER_END
        LD  _MANTISSA+1
        AD  _MANTISSA+2
        MM  _WIDE
        LD  _MANTISSA+5
        AD  _MANTISSA+6
        MM  _WIDE+2
        LD  _F_SIGN
        SC  _GIVE_SIGN32
_INTEGER_END LD _INTEGER_LAST
        MM  _LAST
        RS  _TO_INTEGER
_INTEGER_LAST $ =1
