; Sorts ten words, and leaves the fifth in AC. It assumes that no difference overflows.
PASS    LD  FIRST
PAIR    MM  LEFT
        AD  TWO
        MM  RIGHT
LEFT    K   /0
        MM  HELD
RIGHT   K   /0
        SB  HELD
        JN  SWAP
ON      LD  RIGHT
        SB  LAST
        JZ  PASSED
        LD  RIGHT
        JP  PAIR
SWAP    MM  GAP
        LD  LEFT
        AD  TO_STORE
        MM  PUT_LEFT
        AD  TWO
        MM  PUT_RIGHT
        LD  HELD
PUT_RIGHT K /0
        AD  GAP
PUT_LEFT K  /0
        JP  ON
PASSED  LD  LAST
        SB  TWO
        MM  LAST
        SB  FIRST
        JZ  DONE
        JP  PASS
DONE    LD  TABLE+8
END     HM  END
FIRST   LD  TABLE
LAST    LD  TABLE+18
TWO     K   =2
TO_STORE K  /1000
HELD    K   =0
GAP     K   =0
TABLE   K   =31
        K   =4
        K   =15
        K   =92
        K   =65
        K   =35
        K   =89
        K   =79
        K   =3
        K   =23
