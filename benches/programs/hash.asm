; Hashes a text, modulo a prime, and counts how often each of 16 buckets comes up.
AGAIN       LV  =1
            AD  ROUNDS
            MM  ROUNDS
            MM  HASH
            LD  FIRST
NEXT        MM  FETCH
FETCH       K   /0
            JZ  COUNT
            MM  LETTERS
            LD  HASH
            ML  FACTOR
            AD  LETTERS
            MM  HASH
            DV  PRIME
            ML  PRIME
            MM  WHOLE
            LD  HASH
            SB  WHOLE
            MM  HASH
            LV  =2
            AD  FETCH
            JP  NEXT
COUNT       LD  HASH
            DV  SPREAD
            ML  TWO
            AD  MIDDLE
            MM  READ
            AD  TO_STORE
            MM  WRITE
            LV  =1
READ        K   /0
WRITE       K   /0
            JP  AGAIN
FIRST       LD  TEXT
MIDDLE      AD  BUCKETS+16
TO_STORE    K   /5000
FACTOR      K   =31
PRIME       K   =1021
SPREAD      K   =128
TWO         K   =2
ROUNDS      K   =0
HASH        K   =0
LETTERS     K   =0
WHOLE       K   =0
TEXT        K   "a machine of sixteen instructions."
            K   =0
BUCKETS     $   =16
