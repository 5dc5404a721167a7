; 7!, left in AC.
        LD  N
NEXT    ML  RESULT
        MM  RESULT
        LD  N
        SB  ONE
        MM  N
        JZ  DONE
        JP  NEXT
DONE    LD  RESULT
END     HM  END
N       K   =7
RESULT  K   =1
ONE     K   =1
