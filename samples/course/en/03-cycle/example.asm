        LD  A
        MM  B
END     HM  END

A       K   =7
B       K   =0
