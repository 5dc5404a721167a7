; A times 25 by adding, for one A after another.
AGAIN   LV  =0
        MM  RES
        LV  =25
        MM  B
LOOP    LD  B
        JZ  END
        SB  ONE
        MM  B
        LD  RES
        AD  A
        MM  RES
        JP  LOOP
END     LD  A
        AD  ONE
        MM  A
        SB  LIMIT
        JN  AGAIN
        MM  A
        LD  ROUNDS
        AD  ONE
        MM  ROUNDS
        JP  AGAIN
ONE     K   =1
LIMIT   K   =1000
A       K   =0
B       K   =0
RES     K   =0
ROUNDS  K   =0
