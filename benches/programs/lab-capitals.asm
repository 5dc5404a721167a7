; Copies a text up to a zero word, in capitals, through subroutines that stand for two devices.
AGAIN   LD  FROM
        MM  FETCH
        LD  TO
        MM  STORE
LOOP    SC  READ
        JZ  END
        SB  GAP
        SC  WRITE
        JP  LOOP
END     LV  =1
        AD  ROUNDS
        MM  ROUNDS
        JP  AGAIN
READ    K   /0
        LV  =2
        AD  FETCH
        MM  FETCH
FETCH   K   /0
        RS  READ
WRITE   K   /0
STORE   K   /0
        LV  =2
        AD  STORE
        MM  STORE
        RS  WRITE
FROM    LD  TEXT-2
TO      MM  COPY
GAP     K   /2020
ROUNDS  K   =0
TEXT    K   "thequickbrownfoxjumpsoverthelazydogs"
        K   =0
COPY    $   =18
