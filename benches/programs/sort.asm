; Fills a table of 40 with scattered numbers, and sorts it by insertion.
AGAIN       LD  FIRST
            AD  TO_STORE
FILL        MM  PUT
            LD  SEED
            ML  FACTOR
            AD  ROUNDS
            MM  SEED
            DV  FOUR
PUT         K   /0
            LD  PUT
            SB  TO_STORE
            SB  LAST
            JZ  SORT
            LV  =2
            AD  PUT
            JP  FILL
SORT        LD  FIRST
OUTER       AD  TWO
            MM  TAKE
TAKE        K   /0
            MM  KEY
            LD  TAKE
INNER       MM  HOLE
            SB  FIRST
            JZ  PLACE
            LD  HOLE
            SB  TWO
            MM  LOOK
LOOK        K   /0
            MM  OTHER
            SB  KEY
            JN  PLACE
            LD  HOLE
            AD  TO_STORE
            MM  SHIFT
            LD  OTHER
SHIFT       K   /0
            LD  LOOK
            JP  INNER
PLACE       LD  HOLE
            AD  TO_STORE
            MM  DROP
            LD  KEY
DROP        K   /0
            LD  TAKE
            SB  LAST
            JZ  DONE
            LD  TAKE
            JP  OUTER
DONE        LV  =1
            AD  ROUNDS
            MM  ROUNDS
            JP  AGAIN
FIRST       LD  TABLE
LAST        LD  TABLE+78
TO_STORE    K   /1000
TWO         K   =2
FOUR        K   =4
FACTOR      K   =25173
SEED        K   =1
ROUNDS      K   =1
KEY         K   =0
HOLE        K   =0
OTHER       K   =0
TABLE       $   =40
