        LD  A           ; AC is 6
        AD  B           ; AC is 16
        DV  K2          ; AC is 8
        MM  RES
END     HM  END

A       K   =6
B       K   =10
K2      K   =2
RES     K   =0
