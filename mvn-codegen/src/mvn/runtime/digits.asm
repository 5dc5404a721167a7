; Numbers in any format. One is first built in _DIGITS, a word a digit, the lowest first.
;
; A program sets the words of the format that differ from the values here, and printing puts them
; back. It has the code only for those that it ever sets.

_WIDTH  K   =0

; 0 for blanks before a number, 1 for zeros, and -1 for blanks after it.
_PADDING K  =0

; The character before a number, or 0 for none.
_SIGN   K   =0

_RADIX  K   =10

; 32 for capital letters.
_UPPER  K   =0

; Twice the fewest digits.
_LEAST  K   =2

; Twice the digits that follow a point.
_POINT  K   =0

; Multiplies the digits by _FACTOR and adds AC. With a _DROP of 2 it also divides them by the radix:
; each moves one place down, and the lowest lands in the word before them.
_SCALE_DIGITS K =0
        MM  _SCALE_CARRY
        LD  _DIGITS_FIRST
_SCALE_NEXT MM _SCALE_GET
        AD  _H1000          ; LD becomes MM
        IF  _PUT_FLOAT
        SB  _DROP
        ENDIF
        MM  _SCALE_PUT
        LD  _SCALE_GET
        SB  _DIGITS_END
        JN  _SCALE_GET
        LD  _SCALE_PUT
        SB  _H1000
        MM  _DIGITS_END
        SB  _DIGITS_FIRST
        SB  _LEAST
        JN  _SCALE_GROW
        LD  _SCALE_CARRY
        JZ  _SCALE_END
_SCALE_GROW
        IF  _PUT_FLOAT
        IF  _PUSH _PUSH_FIRST _ALLOCATE
        LD  _PUSH_AT        ; a large float may need all the free memory
        ELSE
        LD  _H9FFC
        ENDIF
        SB  _SCALE_PUT
        JN  _NO_ROOM
        ENDIF
        LD  _SCALE_CARRY
        JP  _SCALE_SPLIT
_SCALE_GET K =0
        ML  _FACTOR
        AD  _SCALE_CARRY
_SCALE_SPLIT MM _SCALE_VALUE
        IF  _RADIX
        DV  _RADIX
        MM  _SCALE_CARRY
        ML  _RADIX
        ML  _N1
        ELSE
        DV  _10
        MM  _SCALE_CARRY
        ML  _N10
        ENDIF
        AD  _SCALE_VALUE
_SCALE_PUT K =0
        LV  =2
        AD  _SCALE_GET
        JP  _SCALE_NEXT
_SCALE_END RS _SCALE_DIGITS
_DIGITS_FIRST LD _DIGITS+2
_FACTOR K   =256
_DROP   K   =0
_SCALE_CARRY $ =1
_SCALE_VALUE $ =1

; Prints the digits, and leaves none. _DIGITS_END is the LD of the word past the highest.
_PUT_DIGITS K =0
        IF  _WIDTH _SIGN
        IF  _PUT_FLOAT
        LD  _POINT
        JZ  _DIGITS_COUNT
        LV  =2
_DIGITS_COUNT AD _DIGITS_END
        ELSE
        LD  _DIGITS_END
        ENDIF
        SB  _DIGITS_FIRST
        DV  _2
        SC  _OPEN_FIELD
        ENDIF
_DIGITS_NEXT LD _DIGITS_END
        SB  _DIGITS_FIRST
        JZ  _DIGITS_DONE
        IF  _PUT_FLOAT
        SB  _POINT
        JZ  _DIGITS_POINT
        JP  _DIGITS_ONE
_DIGITS_POINT LV /2E
        PD  /100
        ENDIF
_DIGITS_ONE LD _DIGITS_END
        SB  _2
        MM  _DIGITS_END
_DIGITS_END LD _DIGITS+2
        IF  _RADIX
        AD  _N10
        JN  _DIGITS_SHOW
        AD  _39             ; from past 9 to a
        IF  _UPPER
        SB  _UPPER
        ENDIF
_DIGITS_SHOW AD _58
        ELSE
        AD  _48
        ENDIF
        PD  /100
        JP  _DIGITS_NEXT
_DIGITS_DONE RS _PUT_DIGITS

; Prints the padding and the sign that come before AC characters. _WIDTH becomes what is left to pad.
_OPEN_FIELD K =0
        IF  _WIDTH
        MM  _FIELD_USED
        LD  _WIDTH
        JN  _FIELD_SIGN
        LD  _SIGN
        DV  _N32            ; -1 for any sign
        SB  _FIELD_USED
        AD  _WIDTH
        MM  _WIDTH
        IF  _PADDING
        LD  _PADDING
        JZ  _FIELD_BLANKS
        JP  _FIELD_SIGN
        ENDIF
_FIELD_BLANKS LV /20
        SC  _PAD
        ENDIF
_FIELD_SIGN LD _SIGN
        JZ  _FIELD_ZEROS
        PD  /100
_FIELD_ZEROS
        IF  _PADDING
        LD  _PADDING
        JN  _FIELD_OPENED
        LV  /30
        SC  _PAD
        ENDIF
_FIELD_OPENED RS _OPEN_FIELD
_FIELD_USED $ =1

; Prints the padding that comes after a number, and puts the format back.
_CLOSE_FIELD K =0
        IF  _PADDING
        LV  /20
        SC  _PAD
        ENDIF
        IF  _WIDTH _SIGN _PADDING _UPPER _PUT_FLOAT
        LV  =0
        ENDIF
        IF  _WIDTH _SIGN
        MM  _WIDTH
        MM  _SIGN
        ENDIF
        IF  _PADDING
        MM  _PADDING
        ENDIF
        IF  _UPPER
        MM  _UPPER
        ENDIF
        IF  _PUT_SIGNED _PUT_UNSIGNED
        IF  _PUT_FLOAT
        MM  _POINT
        ENDIF
        IF  _PUT_FLOAT _LEAST
        LV  =2
        MM  _LEAST
        ENDIF
        ENDIF
        IF  _RADIX
        LV  =10
        MM  _RADIX
        ENDIF
        RS  _CLOSE_FIELD

; Prints the character in AC _WIDTH times, and leaves none to print.
_PAD    K   =0
        MM  _PAD_WITH
_PAD_NEXT LD _WIDTH
        JN  _PAD_END
        JZ  _PAD_END
        SB  _1
        MM  _WIDTH
        LD  _PAD_WITH
        PD  /100
        JP  _PAD_NEXT
_PAD_END RS _PAD
_PAD_WITH $ =1

; Prints _WIDE, unsigned, in the format.
_PUT_UNSIGNED K =0
        IF  _PUT_FLOAT
        LV  =256
        MM  _FACTOR
        ENDIF
        LD  _WIDE
        SC  _UNSIGNED_BYTE
        LD  _WIDE+1
        SC  _UNSIGNED_BYTE
        LD  _WIDE+2
        SC  _UNSIGNED_BYTE
        LD  _WIDE+3
        SC  _UNSIGNED_BYTE
        SC  _PUT_DIGITS
        SC  _CLOSE_FIELD
        RS  _PUT_UNSIGNED

_UNSIGNED_BYTE K =0
        SC  _HIGH_BYTE
        SC  _SCALE_DIGITS
        RS  _UNSIGNED_BYTE

; Prints _WIDE, signed, in the format.
_PUT_SIGNED K =0
        LD  _WIDE
        JN  _SIGNED_MINUS
        JP  _SIGNED_SIZE
_SIGNED_MINUS LV /2D
        IF  _WIDTH _SIGN
        MM  _SIGN
        ELSE
        PD  /100
        ENDIF
        SC  _NEGATE32
_SIGNED_SIZE SC _PUT_UNSIGNED
        RS  _PUT_SIGNED
