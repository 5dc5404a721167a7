_DIVISION_BY_ZERO LV =1
        JP  _FAIL

_STACK_OVERFLOW LV =2
        JP  _FAIL

_NO_ROOM LV =4
        JP  _FAIL

; Stops the program with the error code in AC.
_FAIL   MM  _ERROR
_FAILED HM  _FAILED

; The stack grows down from the top of memory. Its pointer is the instruction that pushes.
_PUSH   K   =0
_PUSH_AT MM /FFC
        LD  _PUSH_AT
        SB  _2
        MM  _PUSH_AT
        UNLESS stack_fits _PUSH_FIRST
        SB  _STACK_LIMIT
        JN  _STACK_OVERFLOW
        ENDIF
        RS  _PUSH

; Pushes a return address. The pushes that follow it need no check of their own.
_PUSH_FIRST K =0
        SC  _PUSH
        UNLESS stack_fits
        SB  _STACK_LIMIT
        JN  _STACK_OVERFLOW
        ENDIF
        RS  _PUSH_FIRST

; Takes the word on top of the stack.
_POP    K   =0
        LV  =2
        AD  _PUSH_AT
        MM  _PUSH_AT
        SB  _H1000          ; MM becomes LD
        MM  _POP_AT
_POP_AT K   =0
        RS  _POP

; Takes AC bytes of stack, and gives their address.
_ALLOCATE K =0
        ML  _N1
        AD  _PUSH_AT
        MM  _PUSH_AT
        SB  _STACK_LIMIT
        JN  _STACK_OVERFLOW
        LV  =2
        AD  _PUSH_AT
        SB  _H9000
        RS  _ALLOCATE
