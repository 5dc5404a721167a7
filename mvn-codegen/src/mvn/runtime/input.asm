; Reading. Nothing is read before it is needed, so that a prompt shows before the machine waits.

; The byte that has been read and not taken, 0 for none; then, as a high byte, the next of its pair.
_PEEKED
        IF  _PEEK _GET
        K   =0
        ELSE
        K   =32             ; only numbers are read, and a blank before the first does no harm
        ENDIF
_AHEAD  K   =0

; Brings the next byte to _PEEKED, skipping zeros and CRs.
_ADVANCE K  =0
_ADVANCE_AGAIN LD _AHEAD
        JZ  _ADVANCE_READ
        JP  _ADVANCE_SPLIT
_ADVANCE_READ GD /000
_ADVANCE_SPLIT MM _PEEKED+1 ; at an odd address, each byte lands in its own word
        LD  _PEEKED
        JZ  _ADVANCE_AGAIN
        SB  _13
        JZ  _ADVANCE_AGAIN
        IF  _PEEK _GET
        SB  _242
        JN  _ADVANCE_END
        LD  _N1             ; FF is the end, and stays
        MM  _PEEKED
        ENDIF
_ADVANCE_END RS _ADVANCE

; The next byte of input, or -1 at its end, without taking it.
_PEEK   K   =0
        LD  _PEEKED
        JZ  _PEEK_READ
        RS  _PEEK
_PEEK_READ SC _ADVANCE
        LD  _PEEKED
        RS  _PEEK

; Takes the next byte of input, or gives -1 at its end.
_GET    K   =0
        IF  _PEEK _SKIP _GET_DECIMAL _GET_FLOAT
        SC  _PEEK
        JN  _GET_END
        MM  _GET_BYTE
        LV  =0
        MM  _PEEKED
        LD  _GET_BYTE
        ELSE
        LD  _PEEKED         ; nothing looks ahead, so this is the byte that was taken last
        JN  _GET_END
        SC  _ADVANCE
        LD  _PEEKED
        ENDIF
_GET_END RS _GET
_GET_BYTE $ =1

; Takes blanks, tabs and line ends. Gives 32 minus the byte that is then in _PEEKED.
_SKIP   K   =0
        JP  _SKIP_LOOK
_SKIP_NEXT SC _ADVANCE
_SKIP_LOOK LV =11
        SB  _PEEKED
        DV  _3              ; 0 from 9 to 13
        IF  _PEEK _GET
        ML  _PEEKED
        ENDIF
        JZ  _SKIP_NEXT
        LV  =32
        SB  _PEEKED
        JZ  _SKIP_NEXT
        RS  _SKIP

; Reads a decimal number into _NUMBER. Gives 0 if there is none.
_GET_DECIMAL K =0
        LV  =0
        MM  _NUMBER
        MM  _NUMBER_DIGIT
        SC  _SKIP
        AD  _13
        MM  _NUMBER_PLUS    ; 0 for a minus sign, and 2 for a plus sign
        JZ  _NUMBER_NEXT
        SB  _2
        JZ  _NUMBER_NEXT
        JP  _NUMBER_LOOK
_NUMBER_APPEND MM _NUMBER_DIGIT
        LV  =10
        ML  _NUMBER
        AD  _PEEKED
        SB  _48
        MM  _NUMBER
_NUMBER_NEXT SC _ADVANCE
_NUMBER_LOOK LV =57
        SB  _PEEKED
        JN  _NUMBER_SIGN
        AD  _N10
        JN  _NUMBER_APPEND
_NUMBER_SIGN LD _NUMBER_PLUS
        JZ  _NUMBER_MINUS
        JP  _NUMBER_END
_NUMBER_MINUS SB _NUMBER
        MM  _NUMBER
_NUMBER_END LD _NUMBER_DIGIT
        RS  _GET_DECIMAL
_NUMBER $   =1
_NUMBER_DIGIT $ =1          ; not 0 once there has been a digit
_NUMBER_PLUS $ =1
