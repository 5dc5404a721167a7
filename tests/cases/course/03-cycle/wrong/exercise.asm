; The 4 comes from memory, which takes two more cycles.
        LD  A
        ML  K4
        MM  RES
END     HM  END
A       K   =5
K4      K   =4
RES     K   =0
