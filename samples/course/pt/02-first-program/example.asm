        LD  A           ; o AC vale 6
        AD  B           ; o AC vale 16
        DV  K2          ; o AC vale 8
        MM  RES
END     HM  END

A       K   =6
B       K   =10
K2      K   =2
RES     K   =0
