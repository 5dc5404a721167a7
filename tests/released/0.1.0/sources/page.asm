; It has a warning, a label, a variable and both devices, so that no part of an answer stays empty.
START   LD  N
        AD  /1
        MM  N
ASK     GD  /000
        PD  /100
        GD  /000
END     HM  END
N       K   =5
