MAIN    LD  N
        AD  N
        MM  RESULT
END     HM  END

N       K   =21
RESULT  K   =0
