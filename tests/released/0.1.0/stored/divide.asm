; mvn:compiled error=002
                JP  main
_ERROR          K   =0
_2              K   =2
_10             K   =10
_12             K   =12

; variables
n               K   =0

; main
; 2: BEGIN ? n; ! n; ! 100 / n END.
main_2          $   =0
main            SC  _GET
                MM  _T0
                JN  main_1
                SB  _33
                JN  main_2
                SB  _12
                MM  _T1
                JZ  main_3
                AD  _2
                JZ  main_3
                JP  main_4
main_3          SC  _GET
                MM  _T0
main_4          LV  =0
                MM  _T2
main_8          LD  _T0
                SB  _48
                MM  _T0
                JN  main_1
                SB  _10
                JN  main_5
main_1          LV  =5               ; NotANumber
                JP  _FAIL
main_5          LV  =3276
                AD  _T2
                JN  main_6
                LV  =10
                ML  _T2
                SB  _T0
                MM  _T2
                JN  main_7
                JZ  main_7
main_6          LV  =6               ; NumberTooLarge
                JP  _FAIL
main_7          SC  _GET
                MM  _T0
                LV  =32
                SB  _T0
                JN  main_8
                LD  _T1
                JZ  main_9
                LV  =0
                SB  _T2
                MM  _T2
                JN  main_6
main_9          LD  _T2
                MM  n
                SC  _PUT_DECIMAL
                LV  =10
                PD  /100
                LD  _T2
                JZ  _DIVISION_BY_ZERO
                LV  =100
                DV  _T2
                SC  _PUT_DECIMAL
                LV  =10
                PD  /100
                LV  =0
halt            HM  halt

; constants
_13             K   =13
_33             K   =33
_48             K   =48
_242            K   =242
_N1             K   /FFFF

; data
_T0             K   =0
_T1             K   =0
_T2             K   =0

_DIVISION_BY_ZERO LV  =1
                JP  _FAIL

; Stops the program with the error code in AC.
_FAIL           MM  _ERROR
_FAILED         HM  _FAILED

; The same, taking it.
_GET            K   =0
                SC  _PEEK
                JN  _GET_END
                MM  _GET_BYTE
                LV  =0
                MM  _PEEKED
                LD  _GET_BYTE
_GET_END        RS  _GET
_GET_BYTE       K   =0

; Prints AC in decimal. It works on the negative, as -32768 has no positive.
_PUT_DECIMAL    K   =0
                JN  _DECIMAL_MINUS
                ML  _N1
                MM  _DECIMAL_REST
_DECIMAL_START  LD  _N1
_DECIMAL_GROW   MM  _DECIMAL_POWER
                LD  _DECIMAL_REST
                DV  _DECIMAL_POWER
                SB  _10
                JN  _DECIMAL_DIGIT
                LV  =10
                ML  _DECIMAL_POWER
                JP  _DECIMAL_GROW
_DECIMAL_MINUS  MM  _DECIMAL_REST
                LV  /2D
                PD  /100
                JP  _DECIMAL_START
_DECIMAL_DIGIT  LD  _DECIMAL_REST
                DV  _DECIMAL_POWER
                AD  _48
                PD  /100
                SB  _48
                ML  _DECIMAL_POWER
                ML  _N1
                AD  _DECIMAL_REST
                MM  _DECIMAL_REST
                LD  _DECIMAL_POWER
                DV  _10
                MM  _DECIMAL_POWER
                JN  _DECIMAL_DIGIT
                RS  _PUT_DECIMAL
_DECIMAL_REST   K   =0
_DECIMAL_POWER  K   =0

; The next byte of input, or -1 at its end, without taking it. Zeros and CRs are skipped.
_PEEK           K   =0
_PEEK_AGAIN     LD  _PEEKED
                JZ  _PEEK_FILL
                RS  _PEEK
_PEEK_FILL      LV  =1
                SB  _PEEK_HALF
                MM  _PEEK_HALF
                JZ  _PEEK_SECOND
                GD  /000
                MM  _PEEK_PAIR
                JP  _PEEK_BYTE
_PEEK_SECOND    LD  _PEEK_PAIR+1
_PEEK_BYTE      SC  _HIGH_BYTE
                MM  _PEEKED
                SB  _13
                JZ  _PEEK_FILL
                SB  _242
                JN  _PEEK_AGAIN
                LD  _N1              ; it was FF
                MM  _PEEKED
                RS  _PEEK
_PEEK_PAIR      K   =0
_PEEK_HALF      K   =0               ; 1 while the second byte of the pair is unread
_PEEKED         K   =0

; The high byte of AC, from 0 to 255: stored at an odd address, it lands in a low half.
_HIGH_BYTE      K   =0
                MM  _HIGH_SPLIT+1
                LD  _HIGH_SPLIT
                RS  _HIGH_BYTE
_HIGH_SPLIT     K   =0
                K   =0

_FREE           $   =0
