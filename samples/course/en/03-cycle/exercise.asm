        LD  A
        AD  A
        AD  A
        AD  A
        MM  RES
END     HM  END

A       K   =5
RES     K   =0
