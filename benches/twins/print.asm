; Prints any signed word in decimal. It works on the negative, as -32768 has no positive.
        LD  N
        JN  MINUS
        LV  =0
        SB  N
        MM  N
        JP  LEADING
MINUS   LV  /2D
        PD  /100
LEADING LD  N
        DV  POWER
        JZ  SKIP
DIGIT   LD  N
        DV  POWER
        AD  ZERO
        PD  /100
        SB  ZERO
        ML  POWER
        MM  WHOLE
        LD  N
        SB  WHOLE
        MM  N
        LD  POWER
        DV  TEN
        MM  POWER
        JN  DIGIT
END     HM  END
SKIP    LD  POWER
        DV  TEN
        JZ  DIGIT
        MM  POWER
        JP  LEADING
N       K   =-2026
POWER   K   =-10000
TEN     K   =10
ZERO    K   /30
WHOLE   K   =0
