; Many calls to subroutines of two to five instructions, some of which decide.
MAIN        SC  RANDOM
            SC  SHRINK
            SC  ABSOLUTE
            SC  LARGEST
            SC  TALLY
            LD  TURNS
            SC  NEXT
            MM  TURNS
            JZ  CARRY
            JP  MAIN
CARRY       LD  ROUNDS
            SC  NEXT
            MM  ROUNDS
            JP  MAIN
RANDOM      K   /0
            LD  SEED
            AD  STRIDE
            MM  SEED
            RS  RANDOM
SHRINK      K   /0
            SB  STRIDE
            RS  SHRINK
ABSOLUTE    K   /0
            JN  NEGATE
            RS  ABSOLUTE
NEGATE      ML  MINUS
            RS  ABSOLUTE
LARGEST     K   /0
            MM  VALUE
            SB  MOST
            JN  KEEP
            LD  VALUE
            MM  MOST
KEEP        RS  LARGEST
TALLY       K   /0
            LD  TOTAL
            SC  NEXT
            MM  TOTAL
            RS  TALLY
NEXT        K   /0
            AD  ONE
            RS  NEXT
ONE         K   =1
MINUS       K   =-1
STRIDE      K   =4099
SEED        K   =0
VALUE       K   =0
MOST        K   =0
TOTAL       K   =0
TURNS       K   =0
ROUNDS      K   =0
