; Counts the primes below 100, in AC. STEP is twice the candidate.
        LV  =4
NEXT    MM  STEP
        AD  LOAD
        MM  LOOK
LOOK    K   /0
        JZ  PRIME
SKIP    LV  =2
        AD  STEP
        SB  SIZE
        JZ  DONE
        AD  SIZE
        JP  NEXT
PRIME   LV  =1
        AD  COUNT
        MM  COUNT
        LD  LOOK
        AD  TO_STORE
STRIKE  AD  STEP
        MM  MARK
        SB  LIMIT
        JN  MARK            ; AC is not zero, so it serves as the mark
        JP  SKIP
MARK    K   /0
        LD  MARK
        JP  STRIKE
DONE    LD  COUNT
END     HM  END
LOAD    LD  TABLE
LIMIT   MM  TABLE+200
TO_STORE K  /1000
SIZE    K   =200
STEP    K   =0
COUNT   K   =0
TABLE   $   =100
