; A formatted number is first built in _DIGITS, a word a digit, the lowest first.
; Callers set the format's words that differ from these values; printing puts them back.
_WIDTH  K   =0
_PADDING K  =0              ; 0: blanks before; 1: zeros; -1: blanks after
_SIGN   K   =0              ; a character, or none
_RADIX  K   =10
_UPPER  K   =0              ; 32 for capital letters
_LEAST  K   =1              ; the fewest digits
_POINT  K   =0              ; how many of them follow a point
_FACTOR K   =0
_DIGIT_BYTES K =0

; The digit at offset AC, or 0 past the last; _SET_DIGIT then replaces it.
_DIGIT  K   =0
        AD  _DIGIT_LOAD
        MM  _DIGIT_GET
        AD  _H1000
        MM  _DIGIT_PUT
        SB  _DIGIT_LOAD
        SB  _H1000
        SB  _DIGIT_BYTES
        JN  _DIGIT_GET
        LV  =0
        RS  _DIGIT
_DIGIT_GET K =0
        RS  _DIGIT
_SET_DIGIT K =0
_DIGIT_PUT K =0
        RS  _SET_DIGIT
_DIGIT_LOAD LD _DIGITS

; Multiplies the digits by _FACTOR and adds AC.
_SCALE_DIGITS K =0
        MM  _SCALE_CARRY
        LV  =0
_SCALE_NEXT MM _DIGIT_AT
        SB  _DIGIT_BYTES
        JN  _SCALE_ONE
        LD  _SCALE_CARRY
        JZ  _SCALE_GROWN
_SCALE_ONE LD _DIGIT_AT
        SC  _DIGIT
        ML  _FACTOR
        AD  _SCALE_CARRY
        MM  _DIGIT_VALUE
        DV  _RADIX
        MM  _SCALE_CARRY
        ML  _RADIX
        ML  _N1
        AD  _DIGIT_VALUE
        SC  _SET_DIGIT
        LV  =2
        AD  _DIGIT_AT
        JP  _SCALE_NEXT
_SCALE_GROWN LD _DIGIT_AT
        MM  _DIGIT_BYTES
        RS  _SCALE_DIGITS
_SCALE_CARRY K =0
_DIGIT_AT K =0
_DIGIT_VALUE K =0

_PUT_DIGITS K =0
        LD  _DIGIT_BYTES
        DV  _2
        SB  _LEAST
        JN  _DIGITS_COUNTED
        AD  _LEAST
        MM  _LEAST
_DIGITS_COUNTED LD _WIDTH   ; it becomes the count of padding
        JN  _DIGITS_BEFORE
        SB  _LEAST
        MM  _WIDTH
        LD  _POINT
        SC  _DIGITS_TAKE_ROOM
        LD  _SIGN
        SC  _DIGITS_TAKE_ROOM
_DIGITS_BEFORE LD _PADDING
        JZ  _DIGITS_BLANKS
_DIGITS_SIGN LD _SIGN
        JZ  _DIGITS_ZEROS
        PD  /100
_DIGITS_ZEROS LD _PADDING
        JN  _DIGITS_NEXT
        LV  /30
        SC  _DIGITS_PAD
_DIGITS_NEXT LD _LEAST
        JZ  _DIGITS_END
        SB  _POINT
        JZ  _DIGITS_POINT
_DIGITS_ONE LD _LEAST
        SB  _1
        MM  _LEAST
        ML  _2
        SC  _DIGIT
        SB  _10
        JN  _DIGITS_SHOW
        AD  _39             ; from past 9 to a
        SB  _UPPER
_DIGITS_SHOW AD _58
        PD  /100
        JP  _DIGITS_NEXT
_DIGITS_POINT LV /2E
        PD  /100
        JP  _DIGITS_ONE
_DIGITS_BLANKS LV /20
        SC  _DIGITS_PAD
        JP  _DIGITS_SIGN
_DIGITS_END MM _PADDING
        MM  _SIGN
        MM  _UPPER
        MM  _POINT
        MM  _DIGIT_BYTES
        LV  /20
        SC  _DIGITS_PAD
        LV  =1
        MM  _LEAST
        LV  =10
        MM  _RADIX
        RS  _PUT_DIGITS

_DIGITS_TAKE_ROOM K =0
        JZ  _DIGITS_TAKEN
        LD  _WIDTH
        SB  _1
        MM  _WIDTH
_DIGITS_TAKEN RS _DIGITS_TAKE_ROOM

; Prints the character in AC _WIDTH times, and leaves that at 0.
_DIGITS_PAD K =0
        MM  _DIGIT_VALUE
_DIGITS_PAD_NEXT LD _WIDTH
        JN  _DIGITS_PADDED
        JZ  _DIGITS_PADDED
        SB  _1
        MM  _WIDTH
        LD  _DIGIT_VALUE
        PD  /100
        JP  _DIGITS_PAD_NEXT
_DIGITS_PADDED LV =0
        MM  _WIDTH
        RS  _DIGITS_PAD

; Prints _WIDE, unsigned, in the format.
_PUT_UNSIGNED K =0
        LV  =256
        MM  _FACTOR
        LD  _WIDE
        SC  _UNSIGNED_BYTE
        LD  _WIDE+1
        SC  _UNSIGNED_BYTE
        LD  _WIDE+2
        SC  _UNSIGNED_BYTE
        LD  _WIDE+3
        SC  _UNSIGNED_BYTE
        SC  _PUT_DIGITS
        RS  _PUT_UNSIGNED
_UNSIGNED_BYTE K =0
        SC  _HIGH_BYTE
        SC  _SCALE_DIGITS
        RS  _UNSIGNED_BYTE

_PUT_SIGNED K =0
        LD  _WIDE
        JN  _SIGNED_MINUS
_SIGNED_SIZE SC _PUT_UNSIGNED
        RS  _PUT_SIGNED
_SIGNED_MINUS LV /2D
        MM  _SIGN
        SC  _NEGATE32
        JP  _SIGNED_SIZE
